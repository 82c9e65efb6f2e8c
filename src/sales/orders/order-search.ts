import sql, { raw, type Sql } from 'sql-template-tag';
import { In, Not } from 'typeorm';
import { AROUND_PATTERN, InRange, wordsToFind } from '../../platform/database/find-operators.js';
import type { Where } from '../../platform/database/record.repository.js';
import { SHIPPABLE_STATUSES } from './order-status.js';
import type { OrderFilter } from './order.dto.js';
import type { Order } from './order.entity.js';

function mentions(word: string): Sql {
  const matches = sql`${raw(AROUND_PATTERN[0])}${word}${raw(AROUND_PATTERN[1])}`;
  const id = /^#?\d{1,15}$/.test(word) ? Number(word.replace('#', '')) : 0;
  return sql`(orders.id = ${id} OR fold_text(orders.reference) ${matches}
    OR customer_id IN (SELECT id FROM customers WHERE fold_text(concat_ws(' ', name, email)) ${matches})
    OR EXISTS (SELECT FROM order_lines WHERE order_id = orders.id AND fold_text(name || ' ' || sku) ${matches}))`;
}

/** What the orders of a list must meet. */
export function conditionsOf(filter: OrderFilter): (Where<Order> | Sql)[] {
  const { customerId, status, reference, from, to, search, productId, toShip, isBackordered } = filter;
  const waiting = sql`SELECT order_id FROM backorders JOIN order_lines ON order_lines.id = order_line_id`;
  return [
    { customerId, status, reference, orderedAt: InRange(from, to) },
    ...(toShip === undefined ? [] : [{ status: toShip ? In(SHIPPABLE_STATUSES) : Not(In(SHIPPABLE_STATUSES)) }]),
    ...wordsToFind(search).map(mentions),
    ...(productId ? [sql`orders.id IN (SELECT order_id FROM order_lines WHERE product_id = ${productId})`] : []),
    ...(isBackordered === undefined ? [] : [sql`(orders.id IN (${waiting})) = ${isBackordered}`]),
  ];
}
