import { IntersectionType } from '@nestjs/swagger';
import { PricedLineDto, TaxDto } from '../../billing/pricing/priced-line.dto.js';
import { ComponentDto } from '../../inventory/stock/stock.dto.js';
import { FormatQuery } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { Amount, Fraction, Quantity } from '../../platform/validation/decimal-fields.js';
import { Choice, Flag, Id, Integer, List, Nested, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { AddressDto } from '../../store/contact.dto.js';
import { MAX_LINES } from '../../store/line-parts.js';
import { MAX_HOLD_SECONDS, TAX_ROUNDINGS, type TaxRounding } from '../../store/store.dto.js';

const STATUSES = ['held', 'confirmed', 'partially_shipped', 'shipped', 'cancelled', 'expired'] as const;
export type OrderStatus = (typeof STATUSES)[number];

export class OrderLineDto extends PricedLineDto {
  @Id() productId!: number;
  @Quantity() quantityShipped!: Decimal;
  @Quantity() quantityReturned!: Decimal;
  @Quantity({ description: 'What it still waits for.' }) quantityBackordered!: Decimal;
  @List(ComponentDto, { nullable: true, description: "Those of a kit, on the order's day." }) components!:
    ComponentDto[] | null;
}

export class OrderDto {
  @Id() id!: number;
  @Id({ nullable: true }) customerId!: number | null;
  @Text({ nullable: true, description: 'Your own name or number for the order.' }) reference!: string | null;
  @Choice(STATUSES) status!: OrderStatus;
  @Time({ description: 'Now, by default.' }) orderedAt!: Date;
  @Time({ nullable: true, description: 'When a hold ends unless it is confirmed.' }) holdExpiresAt!: Date | null;
  @Id({ nullable: true, description: 'Without it, stock comes from locations by priority.' }) locationId!:
    number | null;
  @Nested(AddressDto, { nullable: true, description: "The customer's address, by default." })
  shippingAddress!: AddressDto | null;
  @Amount() subtotal!: Decimal;
  @Amount({ description: 'With the tax on shipping.' }) tax!: Decimal;
  @Amount({ description: 'Before tax.' }) shippingAmount!: Decimal;
  @Amount() total!: Decimal;
  @List(OrderLineDto) lines!: OrderLineDto[];
  @Time() createdAt!: Date;
  @Time() updatedAt!: Date;
  @Text({ nullable: true, max: 2000, description: 'The customer can read it.' }) note!: string | null;
  @Flag({ description: "The store's, on the order's day." }) pricesIncludeTax!: boolean;
  @Choice(TAX_ROUNDINGS, { description: "The store's, on the order's day." }) taxRounding!: TaxRounding;
  @Text({ nullable: true, description: "The customer's, on the order's day." }) taxExemptReason!: string | null;
  @Amount({ description: 'Off the lines, quoted as prices are.' }) discountAmount!: Decimal;
  @Fraction({ description: "The store's, by default." }) shippingTaxRate!: Decimal;
  @Amount() shippingTax!: Decimal;
  @List(TaxDto, { description: 'By rising rate.' }) taxes!: TaxDto[];
  @Text({ nullable: true, description: 'As it is now.' }) customerName!: string | null;
}

export class OrderPage extends PageOf(OrderDto) {}

const HEADER = [
  'customerId',
  'reference',
  'orderedAt',
  'locationId',
  'shippingAddress',
  'shippingAmount',
  'shippingTaxRate',
  'discountAmount',
  'note',
] as const;
const LINE = ['productId', 'sku', 'unitPrice', 'discount', 'taxRate'] as const;

export class PlaceOrderLineDto extends InputOf(OrderLineDto, { required: ['quantity'], optional: LINE }) {}

class OrderHeaderDto extends InputOf(OrderDto, { optional: HEADER }) {
  @Amount({ optional: true, description: 'In place of `shippingAmount`, and quoted as prices are.' })
  shippingPrice?: Decimal;
}

export class PlaceOrderDto extends OrderHeaderDto {
  @List(PlaceOrderLineDto, { min: 1, max: MAX_LINES, description: 'Each names its product by `productId` or `sku`.' })
  lines!: PlaceOrderLineDto[];

  @Integer({
    optional: true,
    min: 1,
    max: MAX_HOLD_SECONDS,
    description: 'Holds the stock this long, until it is confirmed.',
  })
  holdSeconds?: number;
}

export class QuotedLineDto extends InputOf(OrderLineDto, { required: ['productId', 'unitPrice', 'net', 'tax'] }) {}

export class OrderQuoteDto extends InputOf(OrderDto, { required: ['subtotal', 'tax', 'shippingAmount', 'total'] }) {
  @List(QuotedLineDto) lines!: QuotedLineDto[];
}

export class PatchOrderLineDto extends InputOf(OrderLineDto, { required: ['quantity'], optional: ['id', ...LINE] }) {}

export class PatchOrderDto extends OrderHeaderDto {
  @List(PatchOrderLineDto, {
    optional: true,
    min: 1,
    max: MAX_LINES,
    description:
      'Replaces all lines. One with the `id` or the product of a present line keeps that line and its price.',
  })
  lines?: PatchOrderLineDto[];
}

export class OrderFilter {
  @Id({ optional: true }) customerId?: number;
  @Choice(STATUSES, { optional: true }) status?: OrderStatus;
  @Text({ optional: true }) reference?: string;
  @Text({
    optional: true,
    description:
      "Words in any order. Each is the id, or part of the reference, the customer's name or email, or a line's name or SKU.",
  })
  search?: string;
  @Id({ optional: true, description: 'Orders with a line of this product.' }) productId?: number;
  @Flag({ optional: true, description: 'Whether something can be shipped now.' }) toShip?: boolean;
  @Flag({ optional: true, description: 'Whether a line waits for stock.' }) isBackordered?: boolean;
  @Time({ optional: true, description: 'By `orderedAt`.' }) from?: Date;
  @Time({ optional: true, endOfDay: true, description: 'Inclusive.' }) to?: Date;
}

export class OrderStreamQuery extends IntersectionType(OrderFilter, FormatQuery) {}

export class OrderQuery extends IntersectionType(OrderFilter, PageQuery) {
  @Sort('orderedAt', 'createdAt', 'total') override sort?: string;
}
