import {
  AfterLoad,
  Check,
  Column,
  Entity,
  type FindOperator,
  Index,
  OneToMany,
  type Relation,
  VirtualColumn,
} from 'typeorm';
import type { TaxDto } from '../../billing/pricing/priced-line.dto.js';
import { PricedLine, TaxesColumn } from '../../billing/pricing/priced-line.entity.js';
import { taxesOf } from '../../billing/pricing/pricing.js';
import type { ComponentDto } from '../../inventory/stock/stock.dto.js';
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
import { Matching } from '../../platform/database/find-operators.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { AddressDto } from '../../store/contact.dto.js';
import type { TaxRounding } from '../../store/store.dto.js';
import type { OrderStatus } from './order.dto.js';

@Entity('orders')
@Check('orders_add_up', 'total = subtotal + tax + shipping_amount')
@Index('orders_customer_idx', ['customerId', 'orderedAt', 'id'], { where: 'customer_id IS NOT NULL' })
@Index('orders_status_idx', ['status', 'id'])
@Index('orders_ordered_at_idx', ['orderedAt', 'id'])
@Index('orders_reference_idx', ['reference'], { where: 'reference IS NOT NULL' })
export class Order {
  @IdColumn() id!: number;
  @ReferenceColumn('customers', { nullable: true }) customerId!: number | null;
  @TextColumn({ nullable: true }) reference!: string | null;
  @TextColumn() status!: OrderStatus;
  @TimeColumn() orderedAt!: Date;
  @TimeColumn({ nullable: true }) holdExpiresAt!: Date | null;
  @ReferenceColumn('locations', { nullable: true }) locationId!: number | null;
  @Column('json', { nullable: true }) shippingAddress!: AddressDto | null;
  /** Set when the address was taken from the customer, who may have moved since. */
  @Column('boolean', { default: false }) hasCustomersAddress!: boolean;
  @AmountColumn() subtotal!: Decimal;
  @AmountColumn() tax!: Decimal;
  @AmountColumn() shippingAmount!: Decimal;
  @AmountColumn() total!: Decimal;
  @TextColumn({ nullable: true }) note!: string | null;
  @Column('boolean', { default: false }) pricesIncludeTax!: boolean;
  @TextColumn({ default: 'line' }) taxRounding!: TaxRounding;
  @TextColumn({ nullable: true }) taxExemptReason!: string | null;
  @AmountColumn({ default: 0 }) discountAmount!: Decimal;
  @DecimalColumn({ default: 0 }) shippingTaxRate!: Decimal;
  @AmountColumn({ default: 0 }) shippingTax!: Decimal;
  /** Set when shipping was quoted with its tax, so that an edit keeps that price. */
  @Column('boolean', { default: false }) shippingIncludesTax!: boolean;
  @CreatedAtColumn() createdAt!: Date;
  @UpdatedAtColumn() updatedAt!: Date;
  @OneToMany(() => OrderLine, (line) => line.order) lines!: OrderLine[];
  @VirtualColumn('text', { query: (row) => `SELECT name FROM customers WHERE customers.id = ${row}.customer_id` })
  customerName!: string | null;

  @TaxesColumn('order_lines', 'order_id') taxes!: TaxDto[];

  @AfterLoad()
  protected sumUpTaxes(): void {
    this.taxes = taxesOf(this.lines, this);
  }
}

@Entity('order_lines')
@Check(
  'order_lines_in_bounds',
  'quantity > 0 AND quantity_shipped <= quantity AND quantity_returned >= 0 AND quantity_returned <= quantity_shipped',
)
@Index('order_lines_order_idx', ['orderId', 'id'])
@Index('order_lines_product_idx', ['productId', 'orderId'])
@Index('order_lines_kits_idx', ['orderId'], { where: 'components IS NOT NULL' })
export class OrderLine extends PricedLine {
  /** Null once an edit has removed a line that a voided shipment and its documents still name. */
  @ReferenceColumn('orders', { nullable: true }) orderId!: number | null;
  @ReferenceColumn('products') productId!: number;
  @DecimalColumn({ default: 0 }) quantityShipped!: Decimal;
  @DecimalColumn({ default: 0 }) quantityReturned!: Decimal;
  @Column('json', { nullable: true }) components!: ComponentDto[] | null;

  @VirtualColumn('numeric', {
    query: (row) => `SELECT coalesce(max(coalesce(ceil(backorders.quantity / per_kit), backorders.quantity)), 0)
      FROM backorders WHERE order_line_id = ${row}.id`,
  })
  quantityBackordered!: Decimal;

  @ParentRelation(() => Order, 'order_id') order!: Relation<Order>;
}

/** A condition for a column that names an order: the order is this customer's. */
export const OrderOf = (customerId: number): FindOperator<number> | undefined =>
  Matching(customerId, (orderId, value) => `(SELECT customer_id FROM orders WHERE orders.id = ${orderId}) = ${value}`);
