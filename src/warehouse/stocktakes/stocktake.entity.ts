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
import type { StocktakeStatus } from './stocktake.dto.js';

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
  @VirtualColumn('numeric', { query: correctedSince }) corrected!: Decimal;

  @VirtualColumn('numeric', { query: (row) => `${row}.quantity - ${row}.expected - (${correctedSince(row)})` })
  difference!: Decimal;
}
