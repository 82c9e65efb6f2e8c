import { ViewColumn, ViewEntity } from 'typeorm';
import { listOf } from '../../platform/database/sql.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { OPEN_STATUSES } from './order-status.js';

/** The lines of open orders, for the SQL of areas that know nothing of an order's statuses. */
@ViewEntity('open_order_lines', {
  expression: `SELECT product_id, quantity - quantity_shipped AS unshipped FROM order_lines JOIN orders ON orders.id = order_id WHERE status IN (${listOf(OPEN_STATUSES)})`,
})
export class OpenOrderLine {
  @ViewColumn() productId!: number;
  @ViewColumn() unshipped!: Decimal;
}
