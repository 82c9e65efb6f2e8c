import { Decimal } from '../../platform/numbers/decimal.js';
import { Amount, Fraction, Quantity, UnitPrice } from '../../platform/validation/decimal-fields.js';
import { Id, Text } from '../../platform/validation/fields.js';

/** A line of an order, invoice or credit note. It keeps the SKU, name and price of the order's day. */
export class PricedLineDto {
  @Id() id!: number;
  @Text() sku!: string;
  @Text({ max: 500 }) name!: string;
  @Quantity({ sign: 'positive' }) quantity!: Decimal;
  @UnitPrice({ description: "The product's `salePrice`, else its `price`, by default." }) unitPrice!: Decimal;
  @Fraction() discount!: Decimal;
  @Fraction({ description: "The product's, by default." }) taxRate!: Decimal;
  @Amount() net!: Decimal;
  @Amount() tax!: Decimal;
  @Amount({ description: "The line's share of the order's `discountAmount`." }) discountAmount!: Decimal;
}

export class TaxDto {
  @Fraction() rate!: Decimal;
  @Amount({ sign: 'any' }) net!: Decimal;
  @Amount({ sign: 'any' }) tax!: Decimal;
}
