import { Check, Column, Entity, Index, OneToMany, type Relation } from 'typeorm';
import {
  AmountColumn,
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
import type { LinePartDto } from '../../store/line-parts.js';
import type { PurchaseOrderStatus } from './purchase-order.dto.js';
import type { ReceiptLineDto } from './receipt.dto.js';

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
  @TimeColumn({ nullable: true }) expectedAt!: Date | null;
  @CreatedAtColumn() createdAt!: Date;
  @UpdatedAtColumn() updatedAt!: Date;
  @OneToMany(() => PurchaseOrderLine, (line) => line.purchaseOrder) lines!: PurchaseOrderLine[];
}

@Entity('purchase_order_lines')
@Check('purchase_order_lines_in_bounds', 'quantity_returned >= 0 AND quantity_returned <= quantity_received')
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
  @DecimalColumn({ default: 0 }) quantityReturned!: Decimal;
  @ParentRelation(() => PurchaseOrder, 'purchase_order_id') purchaseOrder!: Relation<PurchaseOrder>;
}

@Entity('receipts')
@Index('receipts_purchase_order_idx', ['purchaseOrderId'])
export class Receipt {
  @IdColumn() id!: number;
  @ReferenceColumn('purchase_orders') purchaseOrderId!: number;
  @Column('json') lines!: ReceiptLineDto[];
  @AmountColumn({ default: 0 }) extraCost!: Decimal;
  @TimeColumn({ nullable: true }) voidedAt!: Date | null;
  @TextColumn({ nullable: true }) voidReason!: string | null;
  @CreatedAtColumn() createdAt!: Date;
}

@Entity('supplier_returns')
@Index('supplier_returns_purchase_order_idx', ['purchaseOrderId'])
export class SupplierReturn {
  @IdColumn() id!: number;
  @ReferenceColumn('purchase_orders') purchaseOrderId!: number;
  @ReferenceColumn('locations') locationId!: number;
  @TextColumn({ nullable: true }) reason!: string | null;
  @Column('json') lines!: LinePartDto[];
  @TimeColumn({ nullable: true }) voidedAt!: Date | null;
  @TextColumn({ nullable: true }) voidReason!: string | null;
  @CreatedAtColumn() createdAt!: Date;
}
