import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { PRICED_LINE_COLUMNS, PRICED_LINE_TYPES } from '../../billing/pricing/priced-line-sql.js';
import { type OrderLineQuantity, withDecimalComponents } from '../../inventory/stock/stock-change.js';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import { arrayOf, columnsOf, limitTo, prepared, tableOf } from '../../platform/database/sql.js';
import type { Export } from '../../platform/export/export.dto.js';
import { UnknownReference } from '../../platform/failures.js';
import { merged } from '../../platform/merged.js';
import type { JsonList } from '../../platform/paging/json-list.js';
import { readList } from '../../platform/paging/read-page.js';
import type { LinePart } from '../../store/line-parts.js';
import type { DraftLine } from './order-lines.js';
import { conditionsOf } from './order-search.js';
import { OrderDto, type OrderFilter, OrderLineDto, type OrderPage, type OrderQuery } from './order.dto.js';
import { Order } from './order.entity.js';
import sql, { raw, type Sql } from 'sql-template-tag';

export interface NewIds {
  id: number;
  lineIds: number[];
  /** The transaction's time, which the row's timestamps get too. */
  now: Date;
}

const LINE_COLUMNS = raw(`product_id, components, ${PRICED_LINE_COLUMNS}`);

const HEADER = {
  id: 'bigint',
  customerId: 'bigint',
  reference: 'text',
  status: 'text',
  orderedAt: 'timestamptz',
  locationId: 'bigint',
  shippingAddress: 'json',
  hasCustomersAddress: 'boolean',
  holdExpiresAt: 'timestamptz',
  subtotal: 'numeric',
  tax: 'numeric',
  shippingAmount: 'numeric',
  total: 'numeric',
  note: 'text',
  pricesIncludeTax: 'boolean',
  taxRounding: 'text',
  taxExemptReason: 'text',
  discountAmount: 'numeric',
  shippingTaxRate: 'numeric',
  shippingTax: 'numeric',
  shippingIncludesTax: 'boolean',
};

const LINE = { id: 'bigint', productId: 'bigint', components: 'json', ...PRICED_LINE_TYPES };

const recordOf = (types: object): Sql =>
  raw(
    Object.entries(types)
      .map(([name, type]) => `"${name}" ${type}`)
      .join(),
  );

const [HEADER_COLUMNS, HEADER_RECORD] = [columnsOf(HEADER), recordOf(HEADER)];
const [NEW_LINE_COLUMNS, LINE_RECORD] = [columnsOf(LINE), recordOf(LINE)];

function linesTable(lines: DraftLine[]): Sql {
  const rows = lines.map((line) => ({ ...line, components: line.components && JSON.stringify(line.components) }));
  return tableOf('line', rows, LINE);
}

/** What an edit needs to know of how an order's figures came about. */
export type OrderOrigins = Pick<Order, 'hasCustomersAddress' | 'shippingIncludesTax'>;

export interface NewOrder {
  order: OrderDto;
  origins: OrderOrigins;
}

@Injectable()
export class OrdersRepository extends RecordRepository<Order, OrderDto> {
  protected override readonly sorts = { orderedAt: 'ordered_at', createdAt: 'created_at', total: 'total' };
  protected override readonly constraints = {
    orders_customer_id_fkey: () => new UnknownReference('customerId', 'customer'),
  };

  constructor(@InjectRepository(Order) repository: Repository<Order>) {
    super(repository, OrderDto, 'order');
  }

  list(query: OrderQuery): Promise<OrderPage> {
    return this.page(query, ...conditionsOf(query));
  }

  export(query: OrderFilter): Export {
    return this.exportWhere(...conditionsOf(query));
  }

  listRecent(customerId: number, limit: number): Promise<JsonList<OrderDto>> {
    const statement = sql`SELECT ${this.view.json} AS json FROM orders WHERE customer_id = ${customerId}
      ORDER BY ordered_at DESC, id DESC ${limitTo(limit)}`;
    return readList(this.database, prepared(statement));
  }

  async originsOf(id: number): Promise<OrderOrigins> {
    const query = this.select({ id }).select('has_customers_address', 'hasCustomersAddress');
    return (await query.addSelect('shipping_includes_tax', 'shippingIncludesTax').getRawOne<OrderOrigins>())!;
  }

  /** An order that has this reference, whoever's it is. No other transaction can ask for it until the commit. */
  async lockReference(reference: string): Promise<Pick<Order, 'id' | 'customerId'> | undefined> {
    await this.database.lock(`order reference ${reference}`);
    const query = this.repository.createQueryBuilder().select('id').addSelect('customer_id', 'customerId');
    return query.where({ reference }).orderBy('id').limit(1).getRawOne();
  }

  /** For orders with so many lines each. With the ids known beforehand, nothing has to wait for the insert. */
  reserveIds(lineCounts: number[]): Promise<NewIds[]> {
    return this.database.write(
      prepared(sql`SELECT nextval('orders_id_seq') AS id, now()::timestamptz(3) AS now,
          to_json(ARRAY(SELECT nextval('order_lines_id_seq') FROM generate_series(1, line_count))) AS "lineIds"
        FROM unnest(${arrayOf(lineCounts, 'integer')}) line_count`),
    );
  }

  /** The orders go as JSON, which costs less than an array for each of their columns. */
  insertWithLines(orders: NewOrder[]): void {
    const json = JSON.stringify(orders.map(({ order, origins }) => merged(order, origins)));
    const statement = sql`
      WITH placed AS (SELECT * FROM json_to_recordset(${json}) AS header (${HEADER_RECORD}, lines json)),
      headers AS (
        INSERT INTO orders (${HEADER_COLUMNS}) SELECT ${HEADER_COLUMNS} FROM placed AS header (${HEADER_COLUMNS}))
      INSERT INTO order_lines (order_id, ${NEW_LINE_COLUMNS})
      SELECT placed.id, line.* FROM placed, json_to_recordset(lines) AS line (${LINE_RECORD})`;
    this.database.writeWithoutWaiting(prepared(statement), this.throwAsFailure);
    this.database.openTransaction.flush();
  }

  /** Updates the lines that have an id and adds the others. Returns them all, with what is left to ship. */
  async saveLines(orderId: number, lines: DraftLine[]): Promise<OrderLineQuantity[]> {
    const saved = await this.database.write<OrderLineQuantity>(sql`
      WITH line AS (SELECT * FROM ${linesTable(lines)}),
      updated AS (
        UPDATE order_lines SET (quantity, unit_price, discount, tax_rate, net, tax, discount_amount) =
          (line.quantity, line.unit_price, line.discount, line.tax_rate, line.net, line.tax, line.discount_amount)
        FROM line WHERE order_lines.id = line.id RETURNING order_lines.*),
      added AS (
        INSERT INTO order_lines (order_id, ${LINE_COLUMNS})
        SELECT ${orderId}, ${LINE_COLUMNS} FROM line WHERE id IS NULL RETURNING *)
      SELECT id, product_id AS "productId", components, quantity - quantity_shipped AS quantity
      FROM (TABLE updated UNION ALL TABLE added) order_lines ORDER BY id`);
    return saved.map(withDecimalComponents);
  }

  async removeLinesExcept(orderId: number, kept: { id: number }[]): Promise<void> {
    const isRemoved = sql`order_id = ${orderId} AND id <> ALL(${kept.map(({ id }) => id)})`;
    const wasShipped = sql`EXISTS (SELECT FROM shipment_lines WHERE line_id = order_lines.id)`;
    await this.database.write(sql`
      WITH detached AS (UPDATE order_lines SET order_id = NULL WHERE ${isRemoved} AND ${wasShipped})
      DELETE FROM order_lines WHERE ${isRemoved} AND NOT ${wasShipped}`);
  }

  async addToLines(column: 'quantity_shipped' | 'quantity_returned', parts: LinePart<OrderLineDto>[]): Promise<void> {
    const rows = parts.map(({ line, quantity }) => ({ id: line.id, quantity }));
    await this.database.write(sql`
      UPDATE order_lines SET ${raw(column)} = ${raw(column)} + part.quantity
      FROM ${tableOf('part', rows, { id: 'bigint', quantity: 'numeric' })} WHERE order_lines.id = part.id`);
  }

  protected override visibleToCustomer(customerId: number): Where<Order> {
    return { customerId };
  }
}
