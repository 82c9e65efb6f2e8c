import { ComponentDto } from '../../inventory/stock/stock.dto.js';
import { type Tracking, TRACKINGS } from '../../inventory/stock/tracking.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf } from '../../platform/paging/page.dto.js';
import { EchoedQuantity, Fraction, Quantity, UnitPrice } from '../../platform/validation/decimal-fields.js';
import {
  Choice,
  Dictionary,
  Flag,
  Id,
  Integer,
  List,
  Rule,
  Text,
  TextList,
  Time,
} from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { type LotPartDto, Lots } from '../../store/lot-part.dto.js';
import { findOptionsFault, PRODUCT_LIMITS } from './product-limits.js';

export class ProductDto {
  @Id() id!: number;
  @Text({ filled: true, max: PRODUCT_LIMITS.sku, description: 'Unique, ignoring case.', example: 'LAP-1' })
  sku!: string;
  @Text({ filled: true, max: PRODUCT_LIMITS.name, example: 'Laptop' }) name!: string;
  @Text({ nullable: true, max: PRODUCT_LIMITS.description }) description!: string | null;
  @Text({ nullable: true, max: PRODUCT_LIMITS.category, example: 'Electronics' }) category!: string | null;
  @Text({ nullable: true, max: PRODUCT_LIMITS.barcode }) barcode!: string | null;
  @UnitPrice({ description: 'Before tax.', example: 999.99 }) price!: Decimal;
  @UnitPrice({ nullable: true, description: 'When set, orders use it instead of `price`.' }) salePrice!: Decimal | null;
  @Flag({ description: 'Whether `salePrice` is set.' }) isOnSale!: boolean;
  @UnitPrice({ nullable: true, optional: true, internal: true, description: 'Not shown to customers.' })
  cost?: Decimal | null;
  @Id({ nullable: true, optional: true, internal: true, description: 'Not shown to customers.' }) supplierId?:
    number | null;
  @Fraction({ example: 0.2 }) taxRate!: Decimal;
  @Integer({ nullable: true, max: PRODUCT_LIMITS.weightGrams }) weightGrams!: number | null;
  @Text({ nullable: true, max: PRODUCT_LIMITS.group, description: 'Shared by variants.' }) group!: string | null;
  @Dictionary({ ofText: true, rules: [Rule('options', findOptionsFault)], example: { Size: 'M' } })
  options!: Record<string, string>;
  @Quantity() reorderLevel!: Decimal;
  @Flag({ description: 'False for what sells without stock, such as postage.' }) trackInventory!: boolean;
  @Flag({ description: 'An inactive product cannot be ordered.' }) isActive!: boolean;
  @TextList({ max: PRODUCT_LIMITS.images, maxLength: PRODUCT_LIMITS.imagePath, description: 'Image paths or URLs.' })
  images!: string[];
  @Quantity({ description: 'Writing it books the difference at the default location.' }) quantityInStock!: Decimal;
  @Quantity() quantityReserved!: Decimal;
  @Quantity() quantityAvailable!: Decimal;
  @Time() createdAt!: Date;
  @Time({ description: 'The last change to a field other than the quantities.' }) updatedAt!: Date;
  @Quantity({ description: 'In stock and valued, but not available.' }) quantityUnsellable!: Decimal;
  @Choice(TRACKINGS, { description: '`none` by default. Switching to `lot` puts present stock in the lot `OPENING`.' })
  tracking!: Tracking;
  @List(ComponentDto, {
    max: PRODUCT_LIMITS.components,
    description: 'They make it a kit, whose quantities are how many can be made.',
  })
  components!: ComponentDto[];
  @Flag({ description: 'Orders then reserve what there is, and wait for the rest.' }) allowBackorder!: boolean;
  @Text({ nullable: true, filled: true, max: PRODUCT_LIMITS.unit, description: 'Of its quantities.', example: 'kg' })
  unit!: string | null;
  @Quantity({ nullable: true, sign: 'positive', description: 'Quantities must be multiples of it.' })
  quantityStep!: Decimal | null;
}

export class ProductPage extends PageOf(ProductDto) {}

/** What a field is when it was never given. */
export const PRODUCT_DEFAULTS = {
  description: null,
  category: null,
  barcode: null,
  salePrice: null,
  cost: null,
  supplierId: null,
  taxRate: Decimal.ZERO,
  weightGrams: null,
  group: null,
  options: {},
  reorderLevel: Decimal.ZERO,
  trackInventory: true,
  isActive: true,
  images: [],
} satisfies Partial<ProductDto>;

/** The same for the fields that a PUT keeps if it lacks them, since a program may be older than they are. */
export const KEPT_DEFAULTS = {
  tracking: 'none',
  allowBackorder: false,
  unit: null,
  quantityStep: null,
} satisfies Partial<ProductDto>;

const OPTIONAL = [
  'components',
  'tracking',
  'allowBackorder',
  'unit',
  'quantityStep',
  'sku',
  'quantityInStock',
  ...(Object.keys(PRODUCT_DEFAULTS) as (keyof typeof PRODUCT_DEFAULTS)[]),
] as const;

const LOTS_OF_A_COUNT = 'All that lie at the location, if they add up to its new count. Else those of the difference.';
const ECHOED =
  'Never written. An edit leaves stock alone if `quantityInStock` is the sum of the other quantities, as it was read.';

export class CreateProductDto extends InputOf(ProductDto, { required: ['name', 'price'], optional: OPTIONAL }) {
  @EchoedQuantity(ECHOED) quantityReserved?: unknown;
  @EchoedQuantity(ECHOED) quantityAvailable?: unknown;
  @EchoedQuantity(ECHOED) quantityUnsellable?: unknown;
  @Lots('Those of `quantityInStock`.') lots?: LotPartDto[];
}

export class PatchProductDto extends InputOf(ProductDto, { optional: ['name', 'price', ...OPTIONAL] }) {
  @EchoedQuantity(ECHOED) quantityReserved?: unknown;
  @EchoedQuantity(ECHOED) quantityAvailable?: unknown;
  @EchoedQuantity(ECHOED) quantityUnsellable?: unknown;
  @Lots(LOTS_OF_A_COUNT) lots?: LotPartDto[];
}

export class SetStockDto {
  @Lots(LOTS_OF_A_COUNT) lots?: LotPartDto[];
  @Quantity({ optional: true, description: 'Required, unless there is a `reorderLevel`.' }) quantityInStock?: Decimal;
  @Id({ optional: true, description: "Sets this location's count instead of the total." }) locationId?: number;
  @Quantity({
    optional: true,
    nullable: true,
    description: "For `locationId`. With null, the product's counts there again.",
  })
  reorderLevel?: Decimal | null;
}
