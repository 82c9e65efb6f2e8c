import { IntersectionType } from '@nestjs/swagger';
import { FormatQuery } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { Amount } from '../../platform/validation/decimal-fields.js';
import { Id, List, Text } from '../../platform/validation/fields.js';
import { MAX_LINES } from '../../store/line-parts.js';
import { InvoiceShareDto } from '../allocations/allocation.dto.js';
import { BillingDocumentDto, BillingDocumentFilter } from '../documents/document.dto.js';

export class CreditedInvoiceDto {
  @Id() id!: number;
  @Text() displayNumber!: string;
}

export class CreditNoteDto extends BillingDocumentDto {
  @Id({ nullable: true, description: 'Null in a credit without goods, and in a void.' }) returnId!: number | null;
  @Text({ nullable: true, max: 500 }) reason!: string | null;
  @List(CreditedInvoiceDto, { description: 'Those that billed what it credits.' }) invoices!: CreditedInvoiceDto[];
  @Amount({ description: 'What it has taken off invoices.' }) amountApplied!: Decimal;
  @Amount() amountRefunded!: Decimal;
  @Amount({ description: 'The rest, which is owed to the customer.' }) amountOwed!: Decimal;
  @List(InvoiceShareDto, { description: 'What it settles of each invoice.' }) allocations!: InvoiceShareDto[];
  @Id({ nullable: true, description: 'The invoice of the voided shipment, which it cancels.' }) voidsInvoiceId!:
    number | null;
}

export class CreditNotePage extends PageOf(CreditNoteDto) {}

export class CreditNoteQuery extends IntersectionType(BillingDocumentFilter, PageQuery) {
  @Sort('number', 'total', 'createdAt') override sort?: string;
}

export class CreditNoteStreamQuery extends IntersectionType(BillingDocumentFilter, FormatQuery) {}

export class LineCreditDto {
  @Id({ description: "The order's line." }) lineId!: number;
  @Amount({ sign: 'positive', description: 'Before tax.' }) amount!: Decimal;
}

export class CreateCreditNoteDto {
  @Id() orderId!: number;
  @Text({ filled: true, max: 500 }) reason!: string;
  @List(LineCreditDto, { optional: true, max: MAX_LINES }) lines?: LineCreditDto[];
  @Amount({ optional: true, description: 'Before tax.' }) shippingAmount?: Decimal;
}
