import { Check, Column, Entity, Index, OneToMany, type Relation, VirtualColumn } from 'typeorm';
import { AmountColumn, ParentRelation, ReferenceColumn, TextColumn } from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { InvoiceShareDto } from '../allocations/allocation.dto.js';
import { AllocationsColumn } from '../allocations/allocation.entity.js';
import { CREDIT_NOTE_HAS_REST } from '../allocations/open-items.js';
import { BilledLine, BillingDocument } from '../documents/document.entity.js';
import type { TaxDto } from '../pricing/priced-line.dto.js';
import { TaxesColumn } from '../pricing/priced-line.entity.js';
import type { CreditedInvoiceDto } from './credit-note.dto.js';

/** A trigger refuses to change what was issued, or to delete it. */
@Entity('credit_notes')
@Check(
  'credit_notes_in_bounds',
  'amount_applied >= 0 AND amount_refunded >= 0 AND amount_applied + amount_refunded <= total',
)
@Index('credit_notes_number_key', ['number'], { unique: true })
@Index('credit_notes_return_key', ['returnId'], { unique: true })
@Index('credit_notes_voids_once', ['voidsInvoiceId'], { unique: true })
@Index('credit_notes_order_idx', ['orderId'])
@Index('credit_notes_customer_idx', ['customerId', 'id'])
@Index('credit_notes_rest_idx', ['customerId'], { where: CREDIT_NOTE_HAS_REST })
@Index('credit_notes_issued_on_idx', ['issuedOn'])
@Index('credit_notes_display_number_idx', { synchronize: false })
export class CreditNote extends BillingDocument {
  @ReferenceColumn('returns', { nullable: true }) returnId!: number | null;
  @ReferenceColumn('invoices', { nullable: true }) voidsInvoiceId!: number | null;
  @TextColumn({ nullable: true }) reason!: string | null;
  @Column('json', { default: [] }) invoices!: CreditedInvoiceDto[];
  @AmountColumn({ default: 0 }) amountApplied!: Decimal;
  @AmountColumn({ default: 0 }) amountRefunded!: Decimal;
  @OneToMany(() => CreditNoteLine, (line) => line.creditNote) lines!: CreditNoteLine[];
  @TaxesColumn('credit_note_lines', 'credit_note_id') taxes!: TaxDto[];
  @AllocationsColumn('credit_note_id') allocations!: InvoiceShareDto[];
  @VirtualColumn('numeric', { query: (row) => `${row}.total - ${row}.amount_applied - ${row}.amount_refunded` })
  amountOwed!: Decimal;
}

@Entity('credit_note_lines')
@Index('credit_note_lines_credit_note_idx', ['creditNoteId'])
@Index('credit_note_lines_line_idx', ['lineId'])
export class CreditNoteLine extends BilledLine {
  @ReferenceColumn('credit_notes') creditNoteId!: number;
  @ParentRelation(() => CreditNote, 'credit_note_id') creditNote!: Relation<CreditNote>;
}
