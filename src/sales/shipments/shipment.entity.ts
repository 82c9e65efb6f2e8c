import { Check, Entity, Index, OneToMany, type Relation, VirtualColumn } from 'typeorm';
import {
  CreatedAtColumn,
  DecimalColumn,
  IdColumn,
  ParentRelation,
  ReferenceColumn,
  TextColumn,
} from '../../platform/database/columns.js';
import type { Decimal } from '../../platform/numbers/decimal.js';

@Entity('shipments')
@Index('shipments_order_idx', ['orderId'])
export class Shipment {
  @IdColumn() id!: number;
  @ReferenceColumn('orders') orderId!: number;
  @TextColumn({ nullable: true }) carrier!: string | null;
  @TextColumn({ nullable: true }) trackingNumber!: string | null;
  @CreatedAtColumn() createdAt!: Date;
  @OneToMany(() => ShipmentLine, (line) => line.shipment) lines!: ShipmentLine[];
  @VirtualColumn('bigint', { query: (row) => `SELECT id FROM invoices WHERE shipment_id = ${row}.id` })
  invoiceId!: number;
}

@Entity('shipment_lines')
@Check('shipment_lines_positive', 'quantity > 0')
@Index('shipment_lines_shipment_idx', ['shipmentId'])
@Index('shipment_lines_line_idx', ['lineId'])
export class ShipmentLine {
  @IdColumn() id!: number;
  @ReferenceColumn('shipments') shipmentId!: number;
  @ReferenceColumn('order_lines') lineId!: number;
  @DecimalColumn() quantity!: Decimal;
  @ParentRelation(() => Shipment, 'shipment_id') shipment!: Relation<Shipment>;
}
