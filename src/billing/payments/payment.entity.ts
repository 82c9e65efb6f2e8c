import { Check, Column, Entity, Index, VirtualColumn } from 'typeorm';
import {
  AmountColumn,
  CreatedAtColumn,
  IdColumn,
  ReferenceColumn,
  TextColumn,
  TimeColumn,
} from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { InvoiceShareDto } from '../allocations/allocation.dto.js';
import { AllocationsColumn } from '../allocations/allocation.entity.js';
import { PAYMENT_HAS_REST } from '../allocations/open-items.js';

/** Money from a customer. A trigger refuses to change its amount or day, or to delete it. */
@Entity('payments')
@Check('payments_positive', 'amount > 0')
@Check(
  'payments_never_overused',
  'amount_allocated >= 0 AND amount_refunded >= 0 AND amount_allocated + amount_refunded <= CASE WHEN reversed_at IS NULL THEN amount ELSE 0 END',
)
@Index('payments_invoice_idx', ['invoiceId'])
@Index('payments_customer_idx', ['customerId', 'id'])
@Index('payments_order_idx', ['orderId'])
@Index('payments_received_at_idx', ['receivedAt', 'id'])
@Index('payments_rest_idx', ['customerId'], { where: PAYMENT_HAS_REST })
export class Payment {
  @IdColumn() id!: number;
  @ReferenceColumn('customers', { nullable: true }) customerId!: number | null;
  @ReferenceColumn('orders', { nullable: true }) orderId!: number | null;
  @ReferenceColumn('invoices', { nullable: true }) invoiceId!: number | null;
  @AmountColumn() amount!: Decimal;
  @AmountColumn({ default: 0 }) amountAllocated!: Decimal;
  @AmountColumn({ default: 0 }) amountRefunded!: Decimal;
  @TextColumn({ nullable: true }) method!: string | null;
  @TextColumn({ nullable: true }) reference!: string | null;
  @TimeColumn({ default: () => 'now()' }) receivedAt!: Date;
  @TimeColumn({ nullable: true }) reversedAt!: Date | null;
  /** The days are stored, so that a new time zone leaves past statements as they were. */
  @Column('date', { default: () => 'CURRENT_DATE' }) receivedOn!: string;
  @Column('date', { nullable: true }) reversedOn!: string | null;
  @TextColumn({ nullable: true }) reversalReason!: string | null;
  @CreatedAtColumn() createdAt!: Date;
  @VirtualColumn('numeric', {
    query: (row) =>
      `CASE WHEN ${row}.reversed_at IS NULL THEN ${row}.amount - ${row}.amount_allocated - ${row}.amount_refunded ELSE 0 END`,
  })
  amountUnallocated!: Decimal;
  @AllocationsColumn('payment_id') allocations!: InvoiceShareDto[];
}
