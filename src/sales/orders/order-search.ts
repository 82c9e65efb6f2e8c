import { AROUND_PATTERN, InRange, wordsToFind } from '../../platform/database/find-operators.js';
import type { Where } from '../../platform/database/record.repository.js';
import { listOf } from '../../platform/database/sql.js';
import { SHIPPABLE_STATUSES } from './order-status.js';
import type { OrderFilter } from './order.dto.js';
import type { Order } from './order.entity.js';
import sql, { raw, type Sql } from 'sql-template-tag';

function mentions(word: string): Sql {
  const matches = sql`${raw(AROUND_PATTERN[0])}${word}${raw(AROUND_PATTERN[1])}`;
  const id = /^#?\d{1,15}$/.test(word) ? Number(word.replace('#', '')) : 0;
  return sql`(orders.id = ${id} OR fold_text(orders.reference) ${matches}
    OR customer_id IN (SELECT id FROM customers WHERE fold_text(concat_ws(' ', name, email)) ${matches})
    OR EXISTS (SELECT FROM order_lines WHERE order_id = orders.id AND fold_text(name || ' ' || sku) ${matches}))`;
}

const CAN_SHIP = sql`status IN (${raw(listOf(SHIPPABLE_STATUSES))}) AND EXISTS (
  SELECT FROM order_lines line WHERE order_id = orders.id AND quantity_shipped < line.quantity AND NOT EXISTS (
    SELECT FROM backorders WHERE order_line_id = line.id
      AND coalesce(ceil(backorders.quantity / per_kit), backorders.quantity) >= line.quantity - quantity_shipped))`;

/** What the orders of a list must meet. */
export function conditionsOf(filter: OrderFilter): (Where<Order> | Sql)[] {
  const { customerId, status, reference, from, to, search, productId, toShip, isBackordered } = filter;
  const waiting = sql`SELECT order_id FROM backorders JOIN order_lines ON order_lines.id = order_line_id`;
  return [
    { customerId, status, reference, orderedAt: InRange(from, to) },
    ...(toShip === undefined ? [] : [toShip ? CAN_SHIP : sql`NOT (${CAN_SHIP})`]),
    ...wordsToFind(search).map(mentions),
    ...(productId ? [sql`orders.id IN (SELECT order_id FROM order_lines WHERE product_id = ${productId})`] : []),
    ...(isBackordered === undefined ? [] : [sql`(orders.id IN (${waiting})) = ${isBackordered}`]),
  ];
}
