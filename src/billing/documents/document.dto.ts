import { Decimal } from '../../platform/numbers/decimal.js';
import { Amount, Fraction, Quantity } from '../../platform/validation/decimal-fields.js';
import { Day, Flag, Id, Integer, List, Nested, Text, Time } from '../../platform/validation/fields.js';
import { AddressDto } from '../../store/contact.dto.js';
import { SellerDto } from '../../store/seller.dto.js';
import { PricedLineDto, TaxDto } from '../pricing/priced-line.dto.js';

export class BillToDto {
  @Text({ nullable: true }) name!: string | null;
  @Nested(AddressDto, { nullable: true }) address!: AddressDto | null;
  @Text({ optional: true, nullable: true }) taxId?: string | null;
}

export class BilledLineDto extends PricedLineDto {
  @Quantity({ description: '0 in a credit without goods.' }) declare quantity: Decimal;
  @Id({ description: "The order's line." }) lineId!: number;
}

/** What invoices and credit notes share. None of it changes once the document is issued. */
export class BillingDocumentDto {
  @Id() id!: number;
  @Integer({ min: 1, description: 'Counts up from 1 without gaps.' }) number!: number;
  @Text({ description: "The store's prefix of that day, and `number`." }) displayNumber!: string;
  @Day() issuedOn!: string;
  @Id() orderId!: number;
  @Text({ nullable: true }) orderReference!: string | null;
  @Id({ nullable: true }) customerId!: number | null;
  @Nested(SellerDto, { description: 'As on the day of issue.' }) seller!: SellerDto;
  @Nested(BillToDto, { description: 'The buyer as on the day of issue.' }) billTo!: BillToDto;
  @Nested(AddressDto, { nullable: true }) shippingAddress!: AddressDto | null;
  @Flag() pricesIncludeTax!: boolean;
  @Text({ nullable: true }) taxExemptReason!: string | null;
  @List(BilledLineDto) lines!: BilledLineDto[];
  @Amount() subtotal!: Decimal;
  @Amount({ description: 'With the tax on shipping.' }) tax!: Decimal;
  @Amount({ description: 'Before tax.' }) shippingAmount!: Decimal;
  @Fraction() shippingTaxRate!: Decimal;
  @Amount() shippingTax!: Decimal;
  @Amount() total!: Decimal;
  @List(TaxDto, { description: 'By rising rate.' }) taxes!: TaxDto[];
  @Time() createdAt!: Date;
}

export class BillingDocumentFilter {
  @Id({ optional: true }) customerId?: number;
  @Id({ optional: true }) orderId?: number;
  @Text({ optional: true, description: 'A `number` or a `displayNumber`.' }) number?: string;
  @Time({ optional: true, description: 'By the day of issue.' }) from?: Date;
  @Time({ optional: true, endOfDay: true, description: 'Inclusive.' }) to?: Date;
}
