import { Column, Entity, Index } from 'typeorm';
import { CreatedAtColumn, IdColumn, ReferenceColumn, TextColumn } from '../platform/database/columns.js';

/** What was returned stands on the return's credit note. */
@Entity('returns')
@Index('returns_order_idx', ['orderId'])
export class Return {
  @IdColumn() id!: number;
  @ReferenceColumn('orders') orderId!: number;
  @Column('boolean') restock!: boolean;
  @TextColumn({ nullable: true }) reason!: string | null;
  @CreatedAtColumn() createdAt!: Date;
}
