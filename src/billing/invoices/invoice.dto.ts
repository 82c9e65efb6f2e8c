import type { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { Amount } from '../../platform/validation/decimal-fields.js';
import { Choice, Id, Integer, List, Nested, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { AddressDto } from '../../store/contact.dto.js';
import { PricedLineDto } from '../pricing/priced-line.dto.js';

export class BillToDto {
  @Text({ nullable: true }) name!: string | null;
  @Nested(AddressDto, { nullable: true }) address!: AddressDto | null;
}

export class BilledLineDto extends PricedLineDto {
  @Id({ description: "The order's line." }) lineId!: number;
}

export class BillingDocumentDto {
  @Id() id!: number;
  @Integer({ min: 1, description: 'Counts up from 1 without gaps.' }) number!: number;
  @Id() orderId!: number;
  @Id({ nullable: true }) customerId!: number | null;
  @Nested(BillToDto, { description: 'The buyer as on the day of issue.' }) billTo!: BillToDto;
  @List(BilledLineDto) lines!: BilledLineDto[];
  @Amount() subtotal!: Decimal;
  @Amount() tax!: Decimal;
  @Amount() total!: Decimal;
  @Time() createdAt!: Date;
}

export class InvoiceDto extends BillingDocumentDto {
  @Id() shipmentId!: number;
  @Amount() shippingAmount!: Decimal;
  @Amount() amountPaid!: Decimal;
  @Amount() amountCredited!: Decimal;
  @Amount() amountDue!: Decimal;
  @Choice(['open', 'paid'], { description: '`paid` once nothing is due.' }) status!: 'open' | 'paid';
  @Time() dueAt!: Date;
}

export class InvoicePage extends PageOf(InvoiceDto) {}

export class BillingDocumentQuery extends PageQuery {
  @Sort('number', 'total', 'createdAt') override sort?: string;
  @Id({ optional: true }) customerId?: number;
  @Id({ optional: true }) orderId?: number;
}

export class InvoiceQuery extends BillingDocumentQuery {
  @Sort('number', 'total', 'createdAt', 'dueAt') override sort?: string;
  @Choice(['open', 'paid'], { optional: true }) status?: 'open' | 'paid';
}

export class PaymentDto {
  @Id() id!: number;
  @Id() invoiceId!: number;
  @Amount({ sign: 'positive' }) amount!: Decimal;
  @Text({ nullable: true, description: "Such as the bank's reference." }) reference!: string | null;
  @Time() createdAt!: Date;
}

export class PaymentPage extends PageOf(PaymentDto) {}

export class CreatePaymentDto extends InputOf(PaymentDto, { required: ['amount'], optional: ['reference'] }) {}
