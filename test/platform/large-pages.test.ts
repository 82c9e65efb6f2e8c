import { readdirSync, readlinkSync } from 'node:fs';
import { scratchFolder } from '../support/process.js';
import { useStore } from '../support/store.js';
import { times, until } from '../support/wait.js';

const TMPDIR = scratchFolder();
// The answers below are several times what this heap could make them in.
const api = useStore({ NODE_OPTIONS: '--max-old-space-size=128', TMPDIR });
const pageOf = async (client, route) => (await client.open(route)).json();

test('a customer gets a page and a dashboard of the longest orders whole', async () => {
  const customer = await api.create('/api/customers', { name: 'Bulk' });
  const product = await api.product({ name: 'ü'.repeat(200), trackInventory: false });
  const order = await api.order(
    times(2000, () => [product, 1]),
    { customerId: customer.id },
  );
  await api.ship(order);
  await api.sql(`
    INSERT INTO orders (customer_id, status, ordered_at, subtotal, tax, shipping_amount, total)
      SELECT customer_id, status, ordered_at, subtotal, tax, shipping_amount, total FROM orders, generate_series(2, 50);
    INSERT INTO order_lines (order_id, product_id, sku, name, quantity, unit_price, discount, tax_rate, net, tax)
      SELECT copy, product_id, sku, name, quantity, unit_price, discount, tax_rate, net, tax
      FROM order_lines, generate_series(2, 50) copy`);
  const buyer = await api.asCustomer(customer);

  const page = await pageOf(buyer, '/api/orders?pageSize=49');
  expect(page).toMatchObject({ page: 1, pageSize: 49, totalCount: 50, nextCursor: expect.any(String) });
  expect(page.items.map(({ lines }) => lines.length)).toEqual(times(49, () => 2000));
  expect(page.items[0]).toEqual(await api.get(`/api/orders/${order.id}`));

  const { recentOrders, openInvoices } = await pageOf(buyer, `/api/dashboard/${customer.id}`);
  expect([recentOrders.length, openInvoices]).toEqual([10, [await api.get('/api/invoices/1')]]);
});

test('a customer gets several PDFs at once of an invoice with many different words', async () => {
  const customer = await api.create('/api/customers', { name: 'Wordy' });
  const product = await api.product({ trackInventory: false });
  const order = await api.order(
    times(120, () => [product, 1]),
    { customerId: customer.id },
  );
  await api.sql(`UPDATE order_lines SET name = (SELECT string_agg(left(md5(id || '-' || n), 6), ' ') FROM generate_series(1, 70) n)
    WHERE order_id = ${order.id}`);
  await api.ship(order);
  const [{ id }] = await api.all(`/api/invoices?orderId=${order.id}`);
  const buyer = await api.asCustomer(customer);
  const answers = await Promise.all(times(4, () => buyer.send('GET', `/api/invoices/${id}/pdf`)));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 200]);
});

describe('pages of the longest descriptions', () => {
  const route = '/api/products?category=Long&pageSize=500';
  beforeAll(() =>
    api.sql(`INSERT INTO products (sku, name, description, category, price, tax_rate, options, reorder_level,
        track_inventory, is_active, images)
      SELECT n, n, 'é' || repeat('x', 99999), 'Long', 1, 0, '{}', 0, true, true, '[]' FROM generate_series(1, 200) n`),
  );

  test('can be read several at a time, and keep their length and ETag', async () => {
    const responses = await Promise.all(times(4, () => api.open(route)));
    for (const response of responses) {
      const bytes = Buffer.from(await response.arrayBuffer());
      expect(Number(response.headers.get('content-length'))).toBe(bytes.length);
      expect(
        JSON.parse(bytes.toString()).items.filter(({ description }) => /^éx{99999}$/.test(description)),
      ).toHaveLength(200);
    }
    const unchanged = { headers: { 'if-none-match': responses[0].headers.get('etag') } };
    expect((await api.open(route, unchanged)).status).toBe(304);
    await api.sql(`UPDATE products SET price = 2 WHERE sku = '1'`);
    expect((await api.open(route, { ...unchanged, method: 'HEAD' })).status).toBe(200);
  });

  (process.platform === 'linux' ? test : test.skip)('leave no file behind, also when the client leaves', async () => {
    const folder = `/proc/${api.process.pid}/fd`;
    const openPages = () => readdirSync(folder).filter((fd) => targetOf(`${folder}/${fd}`).startsWith(TMPDIR));
    const response = await api.open(route);
    expect([openPages().length, readdirSync(TMPDIR)]).toEqual([1, []]);
    await response.body.cancel();
    await until(() => openPages().length === 0);
  });
});

function targetOf(link) {
  try {
    return readlinkSync(link);
  } catch {
    return '';
  }
}
