import { Column, Entity, Index, OneToMany, type Relation, VirtualColumn } from 'typeorm';
import {
  CreatedAtColumn,
  DecimalColumn,
  IdColumn,
  ParentRelation,
  ReferenceColumn,
  TextColumn,
  TimeColumn,
  UpdatedAtColumn,
} from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { correctedSince } from './corrected-since.js';
import type { LotCountDto, StocktakeStatus } from './stocktake.dto.js';

@Entity('stocktakes')
@Index('stocktakes_status_idx', ['status', 'id'])
export class Stocktake {
  @IdColumn() id!: number;
  @ReferenceColumn('locations') locationId!: number;
  @TextColumn() status!: StocktakeStatus;
  @CreatedAtColumn() createdAt!: Date;
  @UpdatedAtColumn() updatedAt!: Date;
  @OneToMany(() => StocktakeCount, (line) => line.stocktake) lines!: StocktakeCount[];
}

@Entity('stocktake_counts')
export class StocktakeCount {
  @ReferenceColumn('stocktakes', { primary: true }) stocktakeId!: number;
  @ReferenceColumn('products', { primary: true }) productId!: number;
  @DecimalColumn() quantity!: Decimal;
  @DecimalColumn() expected!: Decimal;
  @TimeColumn() countedAt!: Date;
  /** The product's last movement before the count. Null once the stocktake has ended, which fixes `corrected`. */
  @Column('bigint', { nullable: true }) lastMovementId!: number | null;
  @DecimalColumn({ default: 0 }) correctedAtEnd!: Decimal;
  @ParentRelation(() => Stocktake, 'stocktake_id') stocktake!: Relation<Stocktake>;
  @VirtualColumn('text', { query: (row) => `SELECT sku FROM products WHERE products.id = ${row}.product_id` })
  sku!: string;
  @VirtualColumn('numeric', { query: (row) => correctedSince(row) }) corrected!: Decimal;

  @VirtualColumn('numeric', { query: (row) => `${row}.quantity - ${row}.expected - (${correctedSince(row)})` })
  difference!: Decimal;

  @VirtualColumn('json', {
    query: (row) => `array_to_json(ARRAY(SELECT entry FROM (
      SELECT code, expires_on AS "expiresOn", trim_scale(lot.quantity) AS quantity, trim_scale(lot.expected) AS expected,
        trim_scale(lot.quantity - lot.expected - (${correctedSince('lot', true)})) AS difference
      FROM stocktake_lot_counts lot WHERE lot.stocktake_id = ${row}.stocktake_id AND lot.product_id = ${row}.product_id
      ORDER BY code) entry))`,
  })
  lots!: LotCountDto[];
}

/** The same for each lot of a product that was counted by lot. */
@Entity('stocktake_lot_counts')
export class StocktakeLotCount {
  @ReferenceColumn('stocktakes', { primary: true }) stocktakeId!: number;
  @ReferenceColumn('products', { primary: true }) productId!: number;
  @TextColumn({ primary: true }) code!: string;
  @Column('date', { nullable: true }) expiresOn!: string | null;
  @DecimalColumn() quantity!: Decimal;
  @DecimalColumn() expected!: Decimal;
  @Column('bigint', { nullable: true }) lastMovementId!: number | null;
  @DecimalColumn({ default: 0 }) correctedAtEnd!: Decimal;
}
