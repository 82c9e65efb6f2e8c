import { Check, Column, Entity, Index, ViewColumn, ViewEntity } from 'typeorm';
import { DecimalColumn, ReferenceColumn } from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';

/** What an order line still has set aside at one location. */
@Entity('reservations')
@Check('reservations_positive', 'quantity > 0')
export class Reservation {
  @ReferenceColumn('order_lines', { primary: true }) orderLineId!: number;
  @Column('bigint', { primary: true }) locationId!: number;
  @Column('bigint') productId!: number;
  @DecimalColumn() quantity!: Decimal;
}

/** The same for the components of a kit's line. A server of 1.0.0 relies on the other table's key. */
@Entity('kit_reservations')
@Check('kit_reservations_positive', 'quantity > 0')
export class KitReservation {
  @ReferenceColumn('order_lines', { primary: true }) orderLineId!: number;
  @Column('bigint', { primary: true }) productId!: number;
  @Column('bigint', { primary: true }) locationId!: number;
  @DecimalColumn() quantity!: Decimal;
}

@ViewEntity('all_reservations', {
  expression: `SELECT order_line_id, product_id, location_id, quantity, false AS is_for_kit FROM reservations UNION ALL SELECT order_line_id, product_id, location_id, quantity, true FROM kit_reservations`,
})
export class AnyReservation {
  @ViewColumn() orderLineId!: number;
  @ViewColumn() productId!: number;
  @ViewColumn() locationId!: number;
  @ViewColumn() quantity!: Decimal;
  @ViewColumn() isForKit!: boolean;
}

/** What an order line waits for. The product's lock guards it, so that stock can fill it without the order's. */
@Entity('backorders')
@Check('backorders_positive', 'quantity > 0')
@Index('backorders_product_idx', ['productId'])
export class Backorder {
  @ReferenceColumn('order_lines', { primary: true }) orderLineId!: number;
  @ReferenceColumn('products', { primary: true }) productId!: number;
  /** The order's, if it names one. */
  @Column('bigint', { nullable: true }) locationId!: number | null;
  @DecimalColumn() quantity!: Decimal;
  /** For a component, how many a kit has. */
  @DecimalColumn({ nullable: true }) perKit!: Decimal | null;
}
