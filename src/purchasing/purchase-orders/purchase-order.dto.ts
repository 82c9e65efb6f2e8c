import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf, PageQuery, Sort } from '../../platform/paging/page.dto.js';
import { Amount, Quantity, UnitPrice } from '../../platform/validation/decimal-fields.js';
import { Choice, Id, List, Text, Time } from '../../platform/validation/fields.js';
import { AlsoIgnores, InputOf } from '../../platform/validation/input-of.js';
import { MAX_LINES } from '../../store/line-parts.js';
import { ReorderDto, ReorderLineDto } from '../reorder/reorder.dto.js';

const STATUSES = ['open', 'partially_received', 'received', 'cancelled'] as const;
export type PurchaseOrderStatus = (typeof STATUSES)[number];

export class PurchaseOrderLineDto {
  @Id() id!: number;
  @Id() productId!: number;
  @Text() sku!: string;
  @Text({ max: 500 }) name!: string;
  @Quantity({ sign: 'positive' }) quantity!: Decimal;
  @UnitPrice() unitCost!: Decimal;
  @Quantity({ description: 'Above `quantity` after a receipt with `allowExcess`.' }) quantityReceived!: Decimal;
  @Quantity({ description: 'Sent back to the supplier.' }) quantityReturned!: Decimal;
}

export class PurchaseOrderDto {
  @Id() id!: number;
  @Id() supplierId!: number;
  @Id({ description: 'Where it is received. The default location, by default.' }) locationId!: number;
  @Text({ nullable: true }) reference!: string | null;
  @Choice(STATUSES) status!: PurchaseOrderStatus;
  @Amount() total!: Decimal;
  @List(PurchaseOrderLineDto) lines!: PurchaseOrderLineDto[];
  @Time() createdAt!: Date;
  @Time() updatedAt!: Date;
  @Time({ nullable: true, description: 'When the goods should arrive.' }) expectedAt!: Date | null;
}

export class PurchaseOrderPage extends PageOf(PurchaseOrderDto) {}

@AlsoIgnores(ReorderLineDto)
export class CreatePurchaseOrderLineDto extends InputOf(PurchaseOrderLineDto, {
  required: ['quantity', 'unitCost'],
  optional: ['productId', 'sku'],
}) {}

/** An item of the reorder report can be posted as it is. */
@AlsoIgnores(ReorderDto)
export class CreatePurchaseOrderDto extends InputOf(PurchaseOrderDto, {
  required: ['supplierId'],
  optional: ['locationId', 'reference', 'expectedAt'],
}) {
  @List(CreatePurchaseOrderLineDto, { min: 1, max: MAX_LINES }) lines!: CreatePurchaseOrderLineDto[];
}

export class PatchPurchaseOrderLineDto extends InputOf(PurchaseOrderLineDto, {
  required: ['quantity'],
  optional: ['id', 'productId', 'sku', 'unitCost'],
}) {}

export class PatchPurchaseOrderDto extends InputOf(PurchaseOrderDto, {
  optional: ['supplierId', 'locationId', 'reference', 'expectedAt'],
}) {
  @List(PatchPurchaseOrderLineDto, {
    optional: true,
    min: 1,
    max: MAX_LINES,
    description: 'Replaces all lines. One with the `id` or the product of a present line keeps that line and its cost.',
  })
  lines?: PatchPurchaseOrderLineDto[];
}

export class PurchaseOrderQuery extends PageQuery {
  @Sort('createdAt', 'total') override sort?: string;
  @Id({ optional: true }) supplierId?: number;
  @Choice(STATUSES, { optional: true }) status?: PurchaseOrderStatus;
}
