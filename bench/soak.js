import { randomInt, randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { productAt } from './support/catalogue.js';
import { createDatabase, sql, withServer } from './support/lab.js';
import { judge, summarise } from './support/measure.js';
import { shop } from './support/shop.js';

const MINUTES = 10;
const anyOf = (count) => randomInt(1, count + 1);

/** Each is repeated by one client, after the pause given. Reads keep to 10,000 products, so that the cache stops growing. */
function clientsOf({ call, open }, supplierId) {
  const read = () => call('GET', `/api/products/${anyOf(10_000)}`);
  async function sell() {
    const lines = [1, 2, 3].map(() => ({ productId: anyOf(10_000), quantity: 1 }));
    const order = await call(
      'POST',
      '/api/orders',
      { customerId: anyOf(2000), lines },
      { 'idempotency-key': randomUUID() },
    );
    if (anyOf(4) === 1) return call('POST', `/api/orders/${order.id}/cancel`);
    const { invoiceId } = await call('POST', `/api/orders/${order.id}/shipments`);
    await call('POST', `/api/invoices/${invoiceId}/payments`, { amount: order.total });
  }
  async function abandon(route) {
    const response = await open('GET', route);
    if (response.statusCode !== 200) throw new Error(`${route}: ${response.statusCode}`);
    await sleep(500);
    response.destroy();
  }
  /** Buys a new lot, sells it in a kit that was on backorder, and takes the other ways that stock and money go. */
  async function trade() {
    const post = (route, body) => call('POST', `/api/${route}`, body);
    const product = await post('products', { name: 'Jam', price: 3, tracking: 'lot' });
    const kit = await post('products', {
      name: 'Two jams',
      price: 5,
      allowBackorder: true,
      components: [{ productId: product.id, quantity: 2 }],
    });
    const order = await post('orders', {
      customerId: (await post('customers', { name: 'Passing' })).id,
      lines: [{ productId: kit.id, quantity: 2 }],
    });
    const purchase = await post('purchase-orders', {
      supplierId,
      lines: [{ productId: product.id, quantity: 9, unitCost: 1 }],
    });
    const lots = [{ code: randomUUID(), quantity: 9, expiresOn: '2099-01-01' }];
    await post(`purchase-orders/${purchase.id}/receipts`, {
      lines: [{ lineId: purchase.lines[0].id, quantity: 9, lots }],
    });
    await call('GET', `/api/scan?code=${product.sku}`);
    const mistake = await post(`orders/${order.id}/shipments`);
    await post(`orders/${order.id}/shipments/${mistake.id}/void`);
    const { invoiceId } = await post(`orders/${order.id}/shipments`);
    await post(`invoices/${invoiceId}/payments`, { amount: 0.01 });
    await post(`orders/${order.id}/returns`, { lines: [{ lineId: order.lines[0].id, quantity: 1 }] });
    const loss = await post('stock/adjustments', { productId: product.id, quantity: -1 });
    await post(`stock/movements/${loss.id}/reverse`);
    const reads = [
      `invoices/${invoiceId}/pdf`,
      `products/${product.id}/label.pdf`,
      `customers/${order.customerId}/statement`,
      `reports/valuation?productId=${product.id}`,
      `history?resource=order&resourceId=${order.id}`,
    ];
    for (const route of reads) {
      const response = await open('GET', `/api/${route}`);
      if (response.statusCode !== 200) throw new Error(`${route}: ${response.statusCode}`);
      await finished(response.resume());
    }
  }
  const restock = () => Array.from({ length: 2000 }, (_, n) => `${productAt(n + 1).sku},${2_000_000 + anyOf(99)}\n`);
  return [
    ...[read, read, read, read, sell, sell, sell].map((act) => [0, act]),
    [0, () => call('GET', `/api/dashboard/${anyOf(2000)}`)],
    [0, () => call('GET', `/api/products/search?name=${productAt(anyOf(100_000)).name.split(' ')[1]}`)],
    [200, () => call('POST', '/api/orders', { holdSeconds: 1, lines: [{ productId: anyOf(10_000), quantity: 1 }] })],
    [500, trade],
    [2_000, () => abandon('/api/orders/stream')],
    [2_000, () => abandon('/api/events/stream')],
    [15_000, async () => finished((await open('GET', '/api/products/stream')).resume())],
    [15_000, () => call('POST', '/api/products/import', Readable.from(['sku,qty\n', ...restock()]))],
  ];
}

export async function mixedLoad() {
  const url = await createDatabase(await shop(100_000));
  await withServer(url, async (server) => {
    const supplier = await server.call('POST', '/api/suppliers', { name: 'Farm' });
    const endsAt = Date.now() + MINUTES * 60_000;
    const [memory, failures] = [[], []];
    let done = 0;
    const sampling = [2_000, async () => memory.push(server.residentMb())];
    await Promise.all(
      [...clientsOf(server, supplier.id), sampling].map(async ([pauseMs, act]) => {
        for (; Date.now() < endsAt; done++) {
          await act().catch((error) => failures.push(error.message));
          if (pauseMs) await sleep(pauseMs);
        }
      }),
    );
    await sleep(3_000);
    console.log(`  ${done.toLocaleString('en')} actions in ${MINUTES} minutes. ${failures[0] ?? ''}`);
    const fifth = (index) => memory.slice((index * memory.length) / 5, ((index + 1) * memory.length) / 5);
    const [early, late] = [
      summarise('memory, minutes 3 and 4', fifth(1), 'MB'),
      summarise('memory, minutes 9 and 10', fifth(4), 'MB'),
    ];
    const held = await sql(
      url,
      `SELECT FROM pg_stat_activity WHERE datname = current_database() AND state <> 'idle'
      AND backend_type = 'client backend' AND state_change < now() - interval '2 seconds'`,
    );
    const metrics = Buffer.concat(await (await server.open('GET', '/metrics')).toArray()).toString();
    const lent = [...metrics.matchAll(/state="busy"\} (\d+)/g)].reduce((sum, [, count]) => sum + Number(count), 0);
    judge('memory, late / early', late / early, { atMost: 1.1 });
    judge('connections still in use', held.length + lent, { atMost: 0 });
    judge('failed requests', failures.length, { atMost: 0 });
    judge('audit mismatches', (await server.call('GET', '/api/stock/audit')).mismatches.length, { atMost: 0 });
  });
}
