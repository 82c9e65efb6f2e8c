import { Check, Column, Entity, Index, VirtualColumn } from 'typeorm';
import { AmountColumn, CreatedAtColumn, IdColumn, ReferenceColumn } from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';

/** Money or credit that settles an invoice. A negative one takes that back. A trigger refuses to change or delete one. */
@Entity('allocations')
@Check('allocations_sound', 'amount <> 0 AND num_nonnulls(payment_id, credit_note_id) = 1')
@Index('allocations_invoice_idx', ['invoiceId'])
@Index('allocations_payment_idx', ['paymentId'], { where: 'payment_id IS NOT NULL' })
@Index('allocations_credit_note_idx', ['creditNoteId'], { where: 'credit_note_id IS NOT NULL' })
export class Allocation {
  @IdColumn() id!: number;
  @ReferenceColumn('invoices') invoiceId!: number;
  @ReferenceColumn('payments', { nullable: true }) paymentId!: number | null;
  @ReferenceColumn('credit_notes', { nullable: true }) creditNoteId!: number | null;
  @AmountColumn() amount!: Decimal;
  /** It moves money from a voided invoice to the next invoice of the same order. */
  @Column('boolean', { default: false }) isCarried!: boolean;
  @CreatedAtColumn() createdAt!: Date;
}

/** What a payment or credit note now settles of each invoice. */
export const AllocationsColumn = (column: 'payment_id' | 'credit_note_id'): PropertyDecorator =>
  VirtualColumn('json', {
    query: (row) => `array_to_json(ARRAY(SELECT entry FROM (
      SELECT invoice_id AS "invoiceId", trim_scale(sum(amount)) AS amount FROM allocations WHERE ${column} = ${row}.id
      GROUP BY invoice_id HAVING sum(amount) > 0 ORDER BY invoice_id) entry))`,
  });
