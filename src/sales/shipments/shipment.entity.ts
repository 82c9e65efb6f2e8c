import { Check, Entity, Index, OneToMany, type Relation, VirtualColumn } from 'typeorm';
import {
  CreatedAtColumn,
  DecimalColumn,
  IdColumn,
  ParentRelation,
  ReferenceColumn,
  TextColumn,
  TimeColumn,
} from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { SourceDto } from './shipment.dto.js';

@Entity('shipments')
@Index('shipments_order_idx', ['orderId'])
export class Shipment {
  @IdColumn() id!: number;
  @ReferenceColumn('orders') orderId!: number;
  @TextColumn({ nullable: true }) carrier!: string | null;
  @TextColumn({ nullable: true }) trackingNumber!: string | null;
  @TimeColumn({ nullable: true }) voidedAt!: Date | null;
  @TextColumn({ nullable: true }) voidReason!: string | null;
  @CreatedAtColumn() createdAt!: Date;
  @OneToMany(() => ShipmentLine, (line) => line.shipment) lines!: ShipmentLine[];
  @VirtualColumn('bigint', { query: (row) => `SELECT id FROM invoices WHERE shipment_id = ${row}.id` })
  invoiceId!: number;

  @VirtualColumn('bigint', {
    query: (row) =>
      `SELECT credit_notes.id FROM invoices JOIN credit_notes ON voids_invoice_id = invoices.id WHERE shipment_id = ${row}.id`,
  })
  creditNoteId!: number | null;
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

  @VirtualColumn('json', {
    query: (row) => `array_to_json(ARRAY(
      SELECT jsonb_build_object('locationId', location_id, 'lotCode', lot_code, 'quantity', trim_scale(-stock_movements.quantity))
        || CASE WHEN product_id = (SELECT product_id FROM order_lines WHERE order_lines.id = order_line_id) THEN '{}'
          ELSE jsonb_build_object('productId', product_id) END
      FROM stock_movements
      WHERE order_line_id = ${row}.line_id AND document_id = ${row}.shipment_id AND kind = 'shipment'
      ORDER BY stock_movements.id))`,
  })
  sources!: SourceDto[];
}
