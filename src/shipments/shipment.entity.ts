import { Entity, Index } from 'typeorm';
import { CreatedAtColumn, IdColumn, ReferenceColumn, TextColumn } from '../platform/database/columns.js';

/** What was shipped stands on the shipment's invoice. */
@Entity('shipments')
@Index('shipments_order_idx', ['orderId'])
export class Shipment {
  @IdColumn() id!: number;
  @ReferenceColumn('orders') orderId!: number;
  @TextColumn({ nullable: true }) carrier!: string | null;
  @TextColumn({ nullable: true }) trackingNumber!: string | null;
  @CreatedAtColumn() createdAt!: Date;
}
