import { Injectable } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import { type Condition, filter, limitTo, prepared, tableOf } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { Export } from '../platform/export/export.dto.js';
import { UnknownReference } from '../platform/failures.js';
import type { JsonList } from '../platform/paging/json-list.js';
import { readList } from '../platform/paging/read-page.js';
import type { LinePart } from '../platform/validation/lines.js';
import type { DraftLine } from './order-lines.js';
import { OrderDto, type OrderFilter, OrderLineDto, type OrderPage, type OrderQuery } from './order.dto.js';
import { Order } from './order.entity.js';

interface NewIds {
  id: number;
  lineIds: number[];
  /** The transaction's time, which the row's timestamps get too. */
  now: Date;
}

const lineView = new View(OrderLineDto, 'order_lines');
const LINE_COLUMNS = raw('product_id, sku, name, quantity, unit_price, discount, tax_rate, net, tax');

function linesTable(lines: DraftLine[]): Sql {
  return tableOf('line', lines, {
    id: 'bigint',
    productId: 'bigint',
    sku: 'text',
    name: 'text',
    quantity: 'numeric',
    unitPrice: 'numeric',
    discount: 'numeric',
    taxRate: 'numeric',
    net: 'numeric',
    tax: 'numeric',
  });
}

function conditionsOf(query: OrderFilter): Condition[] {
  return [
    filter('customer_id', '=', query.customerId),
    filter('status', '=', query.status),
    filter('reference', '=', query.reference),
    filter('ordered_at', '>=', query.from),
    filter('ordered_at', '<=', query.to),
  ];
}

@Injectable()
export class OrdersRepository extends TableRepository<Order, OrderDto> {
  protected readonly noun = 'order';
  protected readonly entity = Order;
  protected readonly view = new View(OrderDto, 'orders', { lines: lineView.asList('order_id = orders.id') });
  protected override readonly visibleToCustomer = (customerId: number): Sql => sql`customer_id = ${customerId}`;
  protected override readonly sorts = { orderedAt: 'ordered_at', createdAt: 'created_at', total: 'total' };
  protected override readonly constraints = {
    orders_customer_id_fkey: () => new UnknownReference('customerId', 'customer'),
  };

  list(query: OrderQuery): Promise<OrderPage> {
    return this.page(query, ...conditionsOf(query));
  }

  export(query: OrderFilter): Export {
    return this.exportWhere(conditionsOf(query));
  }

  listRecent(customerId: number, limit: number): Promise<JsonList<OrderDto>> {
    const statement = sql`SELECT ${this.view.json} AS json FROM orders WHERE customer_id = ${customerId}
      ORDER BY ordered_at DESC, id DESC ${limitTo(limit)}`;
    return readList(this.database, prepared(statement));
  }

  hasCustomersAddress(id: number): Promise<boolean> {
    return this.database.reader.existsBy(Order, { id, hasCustomersAddress: true });
  }

  /** With its ids known beforehand, nothing has to wait for an order's insert. */
  takeIds(lineCount: number): Promise<NewIds> {
    return this.database.writeOne(
      prepared(sql`SELECT nextval('orders_id_seq') AS id, now()::timestamptz(3) AS now,
        to_json(ARRAY(SELECT nextval('order_lines_id_seq') FROM generate_series(1, ${lineCount}::int))) AS "lineIds"`),
    );
  }

  insertWithLines(order: OrderDto, hasCustomersAddress: boolean): void {
    const { id, lines } = order;
    const statement = sql`
      WITH header AS (
        INSERT INTO orders (id, customer_id, reference, status, ordered_at, location_id, shipping_address,
          has_customers_address, hold_expires_at, subtotal, tax, shipping_amount, total)
        VALUES (${id}, ${order.customerId}, ${order.reference}, ${order.status}, ${order.orderedAt}, ${order.locationId},
          ${order.shippingAddress}, ${hasCustomersAddress}, ${order.holdExpiresAt}, ${order.subtotal}, ${order.tax},
          ${order.shippingAmount}, ${order.total}))
      INSERT INTO order_lines (id, order_id, ${LINE_COLUMNS}) SELECT id, ${id}, ${LINE_COLUMNS} FROM ${linesTable(lines)}`;
    this.database.send(prepared(statement), (write) => this.explained(write));
  }

  /** Updates the lines that have an id and adds the others. Returns them all, with their ids. */
  saveLines(orderId: number, lines: DraftLine[]): Promise<OrderLineDto[]> {
    return this.database.write(sql`
      WITH line AS (SELECT * FROM ${linesTable(lines)}),
      updated AS (
        UPDATE order_lines SET (quantity, unit_price, discount, tax_rate, net, tax) =
          (line.quantity, line.unit_price, line.discount, line.tax_rate, line.net, line.tax)
        FROM line WHERE order_lines.id = line.id RETURNING order_lines.*),
      added AS (
        INSERT INTO order_lines (order_id, ${LINE_COLUMNS})
        SELECT ${orderId}, ${LINE_COLUMNS} FROM line WHERE id IS NULL RETURNING *)
      SELECT ${lineView.columns} FROM (TABLE updated UNION ALL TABLE added) order_lines ORDER BY id`);
  }

  async deleteLinesExcept(orderId: number, kept: OrderLineDto[]): Promise<void> {
    const ids = kept.map(({ id }) => id);
    await this.database.write(sql`DELETE FROM order_lines WHERE order_id = ${orderId} AND id <> ALL(${ids})`);
  }

  async addToLines(column: 'quantity_shipped' | 'quantity_returned', parts: LinePart<OrderLineDto>[]): Promise<void> {
    const rows = parts.map(({ line, quantity }) => ({ id: line.id, quantity }));
    await this.database.write(sql`
      UPDATE order_lines SET ${raw(column)} = ${raw(column)} + part.quantity
      FROM ${tableOf('part', rows, { id: 'bigint', quantity: 'numeric' })} WHERE order_lines.id = part.id`);
  }
}
