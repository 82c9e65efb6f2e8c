import { Column, Entity, Index } from 'typeorm';
import { CreatedAtColumn, IdColumn, ReferenceColumn, TextColumn, TimeColumn } from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { CostingState } from './costing.js';

/** A product's value after one of its movements, so that a valuation replays only the later ones. It can be deleted. */
@Entity('stock_values')
export class StockValue {
  @ReferenceColumn('products', { primary: true }) productId!: number;
  @Column('bigint') movementId!: number;
  @TimeColumn() movedAt!: Date;
  @Column('numeric') quantity!: Decimal;
  @Column('numeric') fifoValue!: Decimal;
  @Column('numeric') averageValue!: Decimal;
  @Column('json') state!: CostingState;
}

/** What a correction of stock added to the cost of goods that were already invoiced, since an invoice never changes. */
@Entity('cost_corrections')
@Index('cost_corrections_line_idx', ['lineId'])
export class CostCorrection {
  @IdColumn() id!: number;
  @ReferenceColumn('order_lines') lineId!: number;
  @ReferenceColumn('products') productId!: number;
  @Column('numeric') cost!: Decimal;
  /** Of the line's product, on that day. */
  @TextColumn({ nullable: true }) category!: string | null;
  @Column('date') issuedOn!: string;
  @CreatedAtColumn() createdAt!: Date;
}
