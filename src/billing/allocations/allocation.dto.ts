import { Decimal } from '../../platform/numbers/decimal.js';
import { Amount } from '../../platform/validation/decimal-fields.js';
import { Id, Time } from '../../platform/validation/fields.js';

/** The most invoices that one request settles. */
export const MAX_ALLOCATIONS = 2000;

export class InvoiceShareDto {
  @Id() invoiceId!: number;
  @Amount({ sign: 'positive' }) amount!: Decimal;
}

export class AllocationDto {
  @Id() id!: number;
  @Id() invoiceId!: number;
  @Id({ nullable: true }) paymentId!: number | null;
  @Id({ nullable: true }) creditNoteId!: number | null;
  @Amount({ sign: 'not_zero', description: 'Negative where it takes an earlier one back.' }) amount!: Decimal;
  @Time() createdAt!: Date;
}
