import { IntersectionType } from '@nestjs/swagger';
import { FormatQuery } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { Amount } from '../../platform/validation/decimal-fields.js';
import { Choice, Flag, Id, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { BillingDocumentDto, BillingDocumentFilter } from '../documents/document.dto.js';

export class InvoiceDto extends BillingDocumentDto {
  @Id() shipmentId!: number;
  @Amount() amountPaid!: Decimal;
  @Amount() amountCredited!: Decimal;
  @Amount() amountDue!: Decimal;
  @Choice(['open', 'paid'], { description: '`paid` once nothing is due.' }) status!: 'open' | 'paid';
  @Time() dueAt!: Date;
  @Time({ nullable: true, description: 'When its shipment was voided, and a credit note cancelled it.' })
  voidedAt!: Date | null;
}

export class InvoicePage extends PageOf(InvoiceDto) {}

export class InvoiceFilter extends BillingDocumentFilter {
  @Choice(['open', 'paid'], { optional: true }) status?: 'open' | 'paid';
  @Flag({ optional: true, description: 'Open, and past `dueAt`.' }) overdue?: boolean;
}

export class InvoiceQuery extends IntersectionType(InvoiceFilter, PageQuery) {
  @Sort('number', 'total', 'createdAt', 'dueAt') override sort?: string;
}

export class InvoiceStreamQuery extends IntersectionType(InvoiceFilter, FormatQuery) {}

/** A payment as one invoice sees it. */
export class PaymentDto {
  @Id({ description: 'The same as under `/api/payments`.' }) id!: number;
  @Id() invoiceId!: number;
  @Amount({ sign: 'positive', description: 'What it settles of this invoice.' }) amount!: Decimal;
  @Text({ nullable: true, description: "Such as the bank's reference." }) reference!: string | null;
  @Time() createdAt!: Date;
  @Text({ nullable: true }) method!: string | null;
  @Time({ description: 'Now, by default. At most a day ahead.' }) receivedAt!: Date;
}

export class PaymentPage extends PageOf(PaymentDto) {}

export class CreatePaymentDto extends InputOf(PaymentDto, {
  required: ['amount'],
  optional: ['reference', 'method', 'receivedAt'],
}) {}
