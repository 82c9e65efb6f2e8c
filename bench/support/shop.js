import { catalogue } from './catalogue.js';
import { createDatabase, sql } from './lab.js';

/** Fifty shipped orders of three lines for each customer, and an open invoice for one in ten. */
export const history = (count) => `
  SET session_replication_role = replica;
  SELECT setseed(0.5);
  INSERT INTO customers (name) SELECT 'Customer ' || n FROM generate_series(1, ${count / 50}) n;
  INSERT INTO orders (customer_id, status, ordered_at, subtotal, tax, shipping_amount, total)
    SELECT 1 + n % ${count / 50}, 'shipped', now() - (${count} - n) * interval '1 minute', 30, 0, 0, 30
    FROM generate_series(1, ${count}) n;
  INSERT INTO order_lines (order_id, product_id, sku, name, quantity, quantity_shipped, unit_price, discount, tax_rate, net, tax)
    SELECT 1 + n / 3, 1 + floor(random() ^ 3 * ${count}), 'SKU', 'A product', 1, 1, 10, 0, 0, 10, 0
    FROM generate_series(0, ${3 * count - 1}) n;
  INSERT INTO shipments (order_id) SELECT id FROM orders WHERE id > ${0.9 * count};
  INSERT INTO invoices (number, order_id, shipment_id, customer_id, bill_to, subtotal, tax, shipping_amount, total, due_at)
    SELECT shipments.id, order_id, shipments.id, customer_id, '{"name":null,"address":null}', 30, 0, 0, 30, now()
    FROM shipments JOIN orders ON orders.id = order_id;
  INSERT INTO invoice_lines (invoice_id, line_id, sku, name, quantity, unit_price, discount, tax_rate, net, tax)
    SELECT invoices.id, line.id, sku, name, 1, 10, 0, 0, 10, 0 FROM invoices JOIN order_lines line USING (order_id);
  INSERT INTO document_numbers SELECT 'invoice', max(number) FROM invoices`;

const shops = new Map();

/** The database of a store with `count` products and as many orders. */
export async function shop(count) {
  if (!shops.has(count)) {
    const url = await createDatabase((await catalogue(count)).url);
    for (const statement of [history(count), 'VACUUM ANALYZE', 'CHECKPOINT']) await sql(url, statement);
    shops.set(count, url);
  }
  return shops.get(count);
}
