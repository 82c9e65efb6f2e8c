import { Column, PrimaryColumn, ViewEntity } from 'typeorm';
import { AmountColumn, TextColumn, TimeColumn } from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';

/** A payment as one invoice sees it: with the part that settles this invoice. These add up to its `amountPaid`. */
@ViewEntity('invoice_payments', {
  expression: `SELECT payments.id, allocations.invoice_id, sum(allocations.amount) AS amount, method, reference, received_at, payments.created_at FROM allocations JOIN payments ON payments.id = payment_id GROUP BY payments.id, allocations.invoice_id HAVING sum(allocations.amount) > 0`,
})
export class InvoicePayment {
  @PrimaryColumn('bigint') id!: number;
  @Column('bigint') invoiceId!: number;
  @AmountColumn() amount!: Decimal;
  @TextColumn({ nullable: true }) method!: string | null;
  @TextColumn({ nullable: true }) reference!: string | null;
  @TimeColumn() receivedAt!: Date;
  @TimeColumn() createdAt!: Date;
}
