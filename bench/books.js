import { compareSizes } from './growth.js';
import { createDatabase, sql } from './support/lab.js';

const SIZES = [100_000, 1_000_000];
const CUSTOMERS = 2_000;
const LAST_DAY = '2026-06-30';

/** The same customers buy for ten times as long: 10,000 invoices a month, of three lines, each with its payment. */
const books = (count) => `
  SET session_replication_role = replica;
  INSERT INTO customers (name) SELECT 'Customer ' || n FROM generate_series(1, ${CUSTOMERS}) n;
  INSERT INTO invoices (number, order_id, shipment_id, customer_id, bill_to, subtotal, tax, total, amount_paid, due_at, created_at, issued_on)
    SELECT n, n, n, 1 + n % ${CUSTOMERS}, '{"name":null,"address":null}', 30, 3, 33, 33, issued, issued, issued
    FROM generate_series(1, ${count}) n, LATERAL (SELECT '${LAST_DAY}Z'::timestamptz - (${count} - n) * interval '259 seconds' AS issued) day;
  INSERT INTO invoice_lines (invoice_id, line_id, sku, name, quantity, unit_price, discount, tax_rate, net, tax)
    SELECT 1 + n / 3, 1 + n, 'SKU', 'A product', 1, 10, 0, n % 3 / 10.0, 10, n % 3 FROM generate_series(0, ${3 * count - 1}) n;
  INSERT INTO payments (customer_id, order_id, amount, amount_allocated, received_at, received_on)
    SELECT customer_id, order_id, total, total, created_at, issued_on FROM invoices ORDER BY id`;

export async function tenTimesTheBooks() {
  const urls = [];
  for (const size of SIZES) {
    urls.push(await createDatabase());
    for (const statement of [books(size), 'VACUUM ANALYZE', 'CHECKPOINT']) await sql(urls.at(-1), statement);
  }
  const month = `from=${LAST_DAY.slice(0, 8)}01&to=${LAST_DAY}`;
  await compareSizes(urls, {
    "a month's statement": [100, 2, ({ call }, n) => call('GET', `/api/customers/${n}/statement?${month}`)],
    "a month's tax report": [10, 2, ({ call }) => call('GET', `/api/reports/tax?${month}`)],
  });
}
