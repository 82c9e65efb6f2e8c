import { Check, Column, type ColumnOptions, Entity, Index, VirtualColumn } from 'typeorm';
import { type QuantityName, quantityOf } from '../../inventory/stock/quantities.js';
import type { ComponentDto } from '../../inventory/stock/stock.dto.js';
import type { Tracking } from '../../inventory/stock/tracking.js';
import {
  CreatedAtColumn,
  DecimalColumn,
  DeletedAtColumn,
  IdColumn,
  ReferenceColumn,
  TextColumn,
  UpdatedAtColumn,
} from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';

const generated = (asExpression: string): ColumnOptions => ({
  generatedType: 'STORED',
  asExpression,
  insert: false,
  update: false,
});

/** A computed quantity whose usual name a stored column has. TypeORM takes `name` here too, though its types lack it. */
function Figure(name: string, quantity: QuantityName): PropertyDecorator {
  const options = { name, query: (row: string): string => quantityOf(quantity, row) };
  return VirtualColumn('numeric', options);
}

const TOTAL = { default: 0, update: false, select: false };

// No index holds a quantity, so a sale rewrites the row in place and touches no index.
@Entity('products')
@Check(
  'products_never_oversold',
  'quantity_reserved >= 0 AND quantity_set_aside >= 0 AND quantity_reserved + quantity_set_aside <= quantity_in_stock',
)
@Check('products_prices_not_negative', 'price >= 0 AND sale_price >= 0 AND cost >= 0')
@Check(
  'products_kits_sound',
  `NOT is_kit OR (NOT is_component AND quantity_in_stock = 0 AND tracking = 'none' AND track_inventory)`,
)
@Check('products_lots_tracked', `tracking = 'none' OR track_inventory`)
@Index('products_barcode_idx', ['barcode'], { where: 'barcode IS NOT NULL' })
@Index('products_group_idx', ['group', 'id'], { where: '"group" IS NOT NULL' })
@Index('products_supplier_idx', ['supplierId'], { where: 'supplier_id IS NOT NULL' })
@Index('products_price_idx', ['price', 'id'], { where: 'deleted_at IS NULL' })
@Index('products_updated_at_idx', ['updatedAt', 'id'], { where: 'deleted_at IS NULL' })
@Index('products_low_stock_idx', ['id'], { where: 'is_low_stock' })
@Index('products_on_sale_idx', ['id'], { where: 'sale_price IS NOT NULL' })
@Index('products_inactive_idx', ['id'], { where: 'NOT is_active' })
// Indexes on expressions, which TypeORM cannot declare. They are in the migrations.
@Index('products_sku_key', { synchronize: false })
@Index('products_name_idx', { synchronize: false })
@Index('products_category_idx', { synchronize: false })
@Index('products_search_idx', { synchronize: false })
@Index('products_images_idx', { synchronize: false })
export class Product {
  @IdColumn() id!: number;
  @TextColumn() sku!: string;
  @TextColumn() name!: string;
  @TextColumn({ nullable: true }) description!: string | null;
  @TextColumn({ nullable: true }) category!: string | null;
  @TextColumn({ nullable: true }) barcode!: string | null;
  @DecimalColumn() price!: Decimal;
  @DecimalColumn({ nullable: true }) salePrice!: Decimal | null;
  @DecimalColumn({ nullable: true }) cost!: Decimal | null;
  @ReferenceColumn('suppliers', { nullable: true }) supplierId!: number | null;
  @DecimalColumn() taxRate!: Decimal;
  @Column('integer', { nullable: true }) weightGrams!: number | null;
  @TextColumn({ nullable: true }) group!: string | null;
  @Column('json') options!: Record<string, string>;
  @DecimalColumn() reorderLevel!: Decimal;
  @Column('boolean') trackInventory!: boolean;
  /** Each moment at which `trackInventory` went off or on again, for past valuations. A trigger keeps it. */
  @Column({ type: 'timestamptz', array: true, default: '{}', select: false, insert: false, update: false })
  trackingSwitches!: Date[];
  @Column('boolean') isActive!: boolean;
  @Column('json') images!: string[];
  @TextColumn({ default: 'none' }) tracking!: Tracking;
  @Column('boolean', { default: false }) allowBackorder!: boolean;
  @TextColumn({ nullable: true }) unit!: string | null;
  @DecimalColumn({ nullable: true }) quantityStep!: Decimal | null;
  // These say whether `kit_components` names the product, so that other products never have to look there.
  @Column('boolean', { default: false }) isKit!: boolean;
  @Column('boolean', { default: false }) isComponent!: boolean;

  // Totals over all locations. Only the stock writer changes them.
  @DecimalColumn({ ...TOTAL, name: 'quantity_in_stock' }) ownInStock!: Decimal;
  @DecimalColumn({ ...TOTAL, name: 'quantity_reserved' }) ownReserved!: Decimal;
  @DecimalColumn(TOTAL) quantityBackordered!: Decimal;
  /** What was unsellable at the last write. A lot may have expired since. */
  @DecimalColumn(TOTAL) quantitySetAside!: Decimal;
  @DecimalColumn({ default: 0, update: false, precision: 23, scale: 12 }) averageCost!: Decimal;

  @Column(
    'boolean',
    generated(
      'is_active AND track_inventory AND NOT is_kit AND quantity_in_stock - quantity_reserved - quantity_set_aside <= reorder_level',
    ),
  )
  isLowStock!: boolean;
  @TextColumn(
    generated(`fold_text(name || chr(10) || sku || coalesce(chr(10) || barcode, '') || option_values(options))`),
  )
  searchText!: string;

  @CreatedAtColumn() createdAt!: Date;
  @UpdatedAtColumn() updatedAt!: Date;
  /** The row stays, for the movements and orders that name it. */
  @DeletedAtColumn() deletedAt!: Date | null;
  @VirtualColumn('boolean', { query: (row) => `${row}.sale_price IS NOT NULL` })
  isOnSale!: boolean;
  @VirtualColumn('json', { query: (row) => `CASE WHEN is_kit THEN components_of(${row}.id) ELSE '[]' END` })
  components!: ComponentDto[];

  @Figure('in_stock_now', 'inStock') quantityInStock!: Decimal;
  @Figure('reserved_now', 'reserved') quantityReserved!: Decimal;
  @VirtualColumn('numeric', { query: (row) => quantityOf('available', row) }) quantityAvailable!: Decimal;
  @VirtualColumn('numeric', { query: (row) => quantityOf('unsellable', row) }) quantityUnsellable!: Decimal;
}

@Entity('kit_components')
@Check('kit_components_sound', 'quantity > 0 AND kit_id <> product_id')
@Index('kit_components_product_idx', ['productId'])
export class KitComponent {
  @ReferenceColumn('products', { primary: true }) kitId!: number;
  @ReferenceColumn('products', { primary: true }) productId!: number;
  @DecimalColumn() quantity!: Decimal;
  @Column('integer') position!: number;
}
