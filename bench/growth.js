import { setTimeout as sleep } from 'node:timers/promises';
import { encodeCursor } from '../dist/src/platform/paging/cursor.js';
import { productAt } from './support/catalogue.js';
import { createDatabase, sql, withServer } from './support/lab.js';
import { interleave, judge, typicalMs } from './support/measure.js';
import { shop } from './support/shop.js';

const SIZES = [100_000, 1_000_000];

/** Runs each case on a small and a large store, in turn. A case is the number of calls, the target, and the call. */
export async function compareSizes(urls, cases) {
  await withServer(urls[0], (small) =>
    withServer(urls[1], async (large) => {
      for (const [name, [count, atMost, call]] of Object.entries(cases)) {
        const [before, after] = await interleave(count > 1 ? 5 : 3, 'ms', {
          [`${name}, 100,000`]: typicalMs(count, (n) => call(small, n, SIZES[0])),
          [`${name}, 1,000,000`]: typicalMs(count, (n) => call(large, n, SIZES[1])),
        });
        judge(name, after / before, { atMost });
      }
    }),
  );
}

export async function tenTimesTheShop() {
  const deepCursor = (n, size) => encodeCursor({ sort: 'price', value: '190.95', id: size / 2 + n });
  const lines = (n, size) =>
    [1, 2, 3].map((line) => ({ productId: 1 + ((n * 7919 * line + line) % size), quantity: 1 }));
  await compareSizes([await shop(SIZES[0]), await shop(SIZES[1])], {
    search: [
      100,
      2,
      ({ call }, n) => call('GET', `/api/products/search?name=${productAt(n * 900).name.split(' ')[1]}`),
    ],
    'filtered list': [100, 2, ({ call }, n) => call('GET', `/api/products?category=Category%20${n}`)],
    'deep cursor page': [100, 2, ({ call }, n, size) => call('GET', `/api/products?cursor=${deepCursor(n, size)}`)],
    dashboard: [100, 2, ({ call }, n) => call('GET', `/api/dashboard/${n}`)],
    'placing an order': [
      100,
      2,
      ({ call }, n, size) => call('POST', '/api/orders', { customerId: n, lines: lines(n, size) }),
    ],
  });
}

/** 1,000 products whose movements take turns: 10 come in, then 3, 3 and 3 go out. A second lies between any two. */
const ledger = (count) => `
  SET session_replication_role = replica;
  INSERT INTO products (sku, name, price, tax_rate, options, reorder_level, track_inventory, is_active, images, quantity_in_stock)
    SELECT n, n, 1, 0, '{}', 0, true, true, '[]', ${count / 4000} FROM generate_series(1, 1000) n;
  INSERT INTO stock_levels (product_id, location_id, on_hand, reserved) SELECT id, 1, quantity_in_stock, 0 FROM products;
  INSERT INTO stock_movements (product_id, location_id, quantity, kind, unit_cost, on_hand_after, actor, created_at)
    SELECT 1 + n % 1000, 1, CASE turn % 4 WHEN 0 THEN 10 ELSE -3 END, 'adjustment', 1 + n % 97 / 7.0,
      turn / 4 + 10 - 3 * (turn % 4), 'bench', '2020-01-01Z'::timestamptz + n * interval '1 second'
    FROM generate_series(0, ${count - 1}) n, LATERAL (SELECT n / 1000 AS turn) turns`;

/** A server stores the values of a ledger that it finds, as it does after an upgrade. */
async function untilValued(url) {
  const start = performance.now();
  while ((await sql(url, 'SELECT FROM stock_values')).length < 1000) await sleep(100);
  console.log(`  values stored ${Math.round(performance.now() - start)} ms after the start`);
}

export async function tenTimesTheLedger() {
  const urls = [];
  for (const size of SIZES) {
    urls.push(await createDatabase());
    for (const statement of [ledger(size), 'VACUUM ANALYZE', 'CHECKPOINT']) await sql(urls.at(-1), statement);
    await withServer(urls.at(-1), () => untilValued(urls.at(-1)));
  }
  const midway = (size) => new Date(Date.UTC(2020, 0, 1) + size * 500).toISOString();
  await compareSizes(urls, {
    'stock at a past moment': [
      200,
      2,
      ({ call }, n, size) => call('GET', `/api/products/${n}/stock?asOf=${midway(size)}`),
    ],
    'FIFO valuation': [10, 1.5, ({ call }) => call('GET', '/api/reports/valuation?method=fifo')],
    'average valuation, last page': [
      10,
      1.5,
      ({ call }) => call('GET', '/api/reports/valuation?method=average&page=50'),
    ],
    'valuation of a past moment': [
      1,
      12,
      ({ call }, _n, size) => call('GET', `/api/reports/valuation?asOf=${midway(size)}`),
    ],
  });
}
