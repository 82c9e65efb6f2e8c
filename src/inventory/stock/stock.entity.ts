import { Check, Column, Entity, ForeignKey, Index, VirtualColumn } from 'typeorm';
import { DecimalColumn, IdColumn, ReferenceColumn, TextColumn, TimeColumn } from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { availableAt } from './quantities.js';
import type { CauseType, MovementKind } from './stock.dto.js';

@Entity('stock_levels')
@Check('stock_levels_never_oversold', 'reserved >= 0 AND reserved <= on_hand')
export class StockLevel {
  @ReferenceColumn('products', { primary: true }) productId!: number;
  @ReferenceColumn('locations', { primary: true }) locationId!: number;
  @DecimalColumn() onHand!: Decimal;
  @DecimalColumn() reserved!: Decimal;
  @DecimalColumn({ nullable: true }) reorderLevel!: Decimal | null;

  @VirtualColumn('text', { query: (row) => `SELECT sku FROM products WHERE products.id = ${row}.product_id` })
  sku!: string;

  @VirtualColumn('text', { query: (row) => `SELECT name FROM products WHERE products.id = ${row}.product_id` })
  name!: string;

  @VirtualColumn('numeric', { query: availableAt }) available!: Decimal;
}

/** An entry of the ledger. A trigger refuses to change or delete one. */
@Entity('stock_movements')
@Check(
  'stock_movements_sound',
  `(quantity <> 0 OR kind IN ('revaluation', 'reversal')) AND on_hand_after >= 0 AND unit_cost >= 0`,
)
@ForeignKey('stock_levels', ['productId', 'locationId'], ['productId', 'locationId'])
@Index('stock_movements_product_idx', ['productId', 'id'])
@Index('stock_movements_as_of_idx', ['productId', 'locationId', 'createdAt', 'id'])
@Index('stock_movements_created_at_idx', ['createdAt', 'id'])
@Index('stock_movements_order_line_idx', ['orderLineId'], { where: 'order_line_id IS NOT NULL' })
@Index('stock_movements_purchase_idx', ['causeId'], { where: `cause_type = 'purchase_order'` })
@Index('stock_movements_reversed_once', ['correctsId'], { unique: true, where: `kind = 'reversal'` })
@Index('stock_movements_lot_idx', ['productId', 'lotCode'], { where: 'lot_code IS NOT NULL' })
export class StockMovement {
  @IdColumn() id!: number;
  @Column('bigint') productId!: number;
  @Column('bigint') locationId!: number;
  @DecimalColumn() quantity!: Decimal;
  @TextColumn() kind!: MovementKind;
  @DecimalColumn() unitCost!: Decimal;
  @DecimalColumn() onHandAfter!: Decimal;
  @TextColumn({ nullable: true }) reason!: string | null;
  @TextColumn() actor!: string;
  @TextColumn({ nullable: true }) causeType!: CauseType | null;
  @Column('bigint', { nullable: true }) causeId!: number | null;
  @Column('bigint', { nullable: true }) orderLineId!: number | null;
  @Column('bigint', { nullable: true }) purchaseLineId!: number | null;
  @Column('bigint', { nullable: true }) documentId!: number | null;
  @Column('bigint', { nullable: true }) correctsId!: number | null;
  /** It came in at the average cost, which a later correction may change. */
  @Column('boolean', { default: false }) takesAverage!: boolean;
  /** Where `unitCost` is rounded or is the average: the exact cost, or the one that counts if there is no average. */
  @DecimalColumn({ nullable: true, precision: 23, scale: 12 }) ownCost!: Decimal | null;
  /** The quantity is the difference to a figure that somebody set. */
  @Column('boolean', { default: false }) isCount!: boolean;
  @TextColumn({ nullable: true }) lotCode!: string | null;
  /** It is a further lot of the change that the product's previous movement began. */
  @Column('boolean', { default: false }) isContinued!: boolean;

  @VirtualColumn('bigint', {
    query: (row) =>
      `SELECT id FROM stock_movements later WHERE later.corrects_id = ${row}.id AND later.kind = 'reversal'`,
  })
  reversedById!: number | null;

  /** Taken while the product is locked, so that a product's movements are in the same order by time as by id. */
  @TimeColumn() createdAt!: Date;
}
