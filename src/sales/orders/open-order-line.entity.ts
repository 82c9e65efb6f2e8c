import { ViewColumn, ViewEntity } from 'typeorm';
import { listOf } from '../../platform/database/sql.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { OPEN_STATUSES } from './order-status.js';

const OPEN_LINES = `order_lines JOIN orders ON orders.id = order_id AND status IN (${listOf(OPEN_STATUSES)})`;

/** The lines of open orders, and the components of their kits, for the SQL of areas that know nothing of an order's statuses. */
@ViewEntity('open_order_lines', {
  expression: `SELECT product_id, quantity - quantity_shipped AS unshipped FROM ${OPEN_LINES} UNION ALL SELECT part."productId", (order_lines.quantity - quantity_shipped) * part.quantity FROM ${OPEN_LINES}, json_to_recordset(components) AS part ("productId" bigint, quantity numeric) WHERE components IS NOT NULL`,
})
export class OpenOrderLine {
  @ViewColumn() productId!: number;
  @ViewColumn() unshipped!: Decimal;
}
