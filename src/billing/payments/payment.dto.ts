import { IntersectionType } from '@nestjs/swagger';
import { FormatQuery } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { Amount } from '../../platform/validation/decimal-fields.js';
import { Id, List, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { InvoiceShareDto, MAX_ALLOCATIONS } from '../allocations/allocation.dto.js';

export class CustomerPaymentDto {
  @Id() id!: number;
  @Id({ nullable: true }) customerId!: number | null;
  @Id({ nullable: true, description: "What is left of the payment settles this order's invoices as they are raised." })
  orderId!: number | null;
  @Id({ nullable: true, description: 'Set if it was recorded through an invoice.' }) invoiceId!: number | null;
  @Amount({ sign: 'positive' }) amount!: Decimal;
  @Amount() amountAllocated!: Decimal;
  @Amount() amountRefunded!: Decimal;
  @Amount() amountUnallocated!: Decimal;
  @List(InvoiceShareDto, { description: 'What it now settles of each invoice.' }) allocations!: InvoiceShareDto[];
  @Text({ nullable: true, example: 'bank transfer' }) method!: string | null;
  @Text({ nullable: true, description: "Such as the bank's reference." }) reference!: string | null;
  @Time({ description: 'Now, by default. At most a day ahead.' }) receivedAt!: Date;
  @Time({ nullable: true }) reversedAt!: Date | null;
  @Text({ nullable: true, max: 500 }) reversalReason!: string | null;
  @Time() createdAt!: Date;
}

export class CustomerPaymentPage extends PageOf(CustomerPaymentDto) {}

export class ReceivePaymentDto extends InputOf(CustomerPaymentDto, {
  required: ['amount'],
  optional: ['customerId', 'orderId', 'receivedAt', 'method', 'reference'],
}) {
  @List(InvoiceShareDto, {
    optional: true,
    max: MAX_ALLOCATIONS,
    description: 'The open invoices, oldest first, by default.',
  })
  allocations?: InvoiceShareDto[];
}

export class ReversalDto {
  @Text({ optional: true, nullable: true, max: 500 }) reason?: string | null;
}

export class PaymentFilter {
  @Id({ optional: true }) customerId?: number;
  @Id({ optional: true }) orderId?: number;
  @Time({ optional: true, description: 'By `receivedAt`.' }) from?: Date;
  @Time({ optional: true, endOfDay: true, description: 'Inclusive.' }) to?: Date;
}

export class PaymentQuery extends IntersectionType(PaymentFilter, PageQuery) {
  @Sort('receivedAt', 'amount') override sort?: string;
}

export class PaymentStreamQuery extends IntersectionType(PaymentFilter, FormatQuery) {}
