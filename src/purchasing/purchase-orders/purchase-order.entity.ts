import { Check, Column, Entity, Index, OneToMany, type Relation } from 'typeorm';
import {
  AmountColumn,
  CreatedAtColumn,
  DecimalColumn,
  IdColumn,
  ParentRelation,
  ReferenceColumn,
  TextColumn,
  UpdatedAtColumn,
} from '../../platform/database/columns.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { LinePartDto } from '../../store/line-parts.js';
import type { PurchaseOrderStatus } from './purchase-order.dto.js';

@Entity('purchase_orders')
@Index('purchase_orders_supplier_idx', ['supplierId', 'id'])
@Index('purchase_orders_status_idx', ['status', 'id'])
export class PurchaseOrder {
  @IdColumn() id!: number;
  @ReferenceColumn('suppliers') supplierId!: number;
  @ReferenceColumn('locations') locationId!: number;
  @TextColumn({ nullable: true }) reference!: string | null;
  @TextColumn() status!: PurchaseOrderStatus;
  @AmountColumn() total!: Decimal;
  @CreatedAtColumn() createdAt!: Date;
  @UpdatedAtColumn() updatedAt!: Date;
  @OneToMany(() => PurchaseOrderLine, (line) => line.purchaseOrder) lines!: PurchaseOrderLine[];
}

@Entity('purchase_order_lines')
@Check('purchase_order_lines_in_bounds', 'quantity_received >= 0 AND quantity_received <= quantity')
@Index('purchase_order_lines_order_idx', ['purchaseOrderId', 'id'])
@Index('purchase_order_lines_product_idx', ['productId'])
export class PurchaseOrderLine {
  @IdColumn() id!: number;
  @ReferenceColumn('purchase_orders') purchaseOrderId!: number;
  @ReferenceColumn('products') productId!: number;
  @TextColumn() sku!: string;
  @TextColumn() name!: string;
  @DecimalColumn() quantity!: Decimal;
  @DecimalColumn() unitCost!: Decimal;
  @DecimalColumn({ default: 0 }) quantityReceived!: Decimal;
  @ParentRelation(() => PurchaseOrder, 'purchase_order_id') purchaseOrder!: Relation<PurchaseOrder>;
}

@Entity('receipts')
@Index('receipts_purchase_order_idx', ['purchaseOrderId'])
export class Receipt {
  @IdColumn() id!: number;
  @ReferenceColumn('purchase_orders') purchaseOrderId!: number;
  @Column('json') lines!: LinePartDto[];
  @CreatedAtColumn() createdAt!: Date;
}
