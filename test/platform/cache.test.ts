import { ReadCache } from '../../src/platform/cache/read-cache.js';
import { useStore } from '../support/store.js';
import { tally, times, until } from '../support/wait.js';

const ALWAYS_CURRENT = { isCurrent: () => true };
const api = useStore();
const read = (product, headers = {}) => api.send('GET', `/api/products/${product.id}`, undefined, headers);
const warm = (product) => until(async () => (await read(product)).headers.get('x-cache') === 'HIT');

test('a read misses, then hits, unless it asks for no cache', async () => {
  const product = await api.product();
  expect((await read(product)).headers.get('x-cache')).toBe('MISS');
  await warm(product);
  expect((await read(product, { 'cache-control': 'no-cache' })).headers.get('x-cache')).toBe('MISS');
});

test('no route leaves an old value behind', async () => {
  const product = await api.product();
  const route = `/api/products/${product.id}`;
  let order;
  const writes = [
    [() => api.create('/api/stock/adjustments', { productId: product.id, quantity: 5 }), { quantityInStock: 5 }],
    [() => api.must(204, 'PATCH', `${route}/stock`, { quantityInStock: 9 }), { quantityInStock: 9 }],
    [() => api.must(204, 'PATCH', route, { name: 'Renamed' }), { name: 'Renamed' }],
    [async () => (order = await api.order([[product, 3]])), { quantityReserved: 3 }],
    [
      () => api.must(204, 'PATCH', `/api/orders/${order.id}`, { lines: [{ id: order.lines[0].id, quantity: 4 }] }),
      { quantityReserved: 4 },
    ],
    [() => api.ship(order, { lines: [{ lineId: order.lines[0].id, quantity: 1 }] }), { quantityInStock: 8 }],
    [() => api.must(200, 'POST', `/api/orders/${order.id}/cancel`), { quantityReserved: 0 }],
    [() => api.must(204, 'DELETE', route), { status: 404 }],
  ];
  for (const [write, expected] of writes) {
    await warm(product);
    await write();
    expect((await read(product)).body).toMatchObject(expected);
  }
});

test('100 concurrent misses make one query', async () => {
  const product = await api.product();
  const release = await api.hold('LOCK TABLE products');
  const answers = Promise.all(times(100, () => read(product)));
  await api.untilBlocked(1);
  await Promise.all(times(20, () => api.get('/api/locations')));
  expect(await api.blocked()).toHaveLength(1);
  await release();
  expect(tally(await answers)).toEqual({ 200: 100 });
});

test('a load that began before a write is neither joined nor stored after it', async () => {
  const cache = new ReadCache('product', 10_000, ALWAYS_CURRENT);
  let finishOld;
  const old = cache.get(1, () => new Promise((resolve) => (finishOld = resolve)));
  cache.drop('product:1');
  expect(await cache.get(1, async () => ({ stock: 5 })).value).toEqual({ stock: 5 });
  finishOld({ stock: 0 });
  await old.value;
  expect(await cache.get(1, async () => ({ stock: -1 })).value).toEqual({ stock: 5 });
});

test('a failed load is not kept, and the cache stays within its bytes', async () => {
  const cache = new ReadCache('product', 1000, ALWAYS_CURRENT);
  await expect(cache.get(1, () => Promise.reject(new Error('away'))).value).rejects.toThrow('away');
  const load = async () => ({ name: 'x'.repeat(50) });
  for (const id of [1, 2, 3]) await cache.get(id, load).value;
  expect([3, 1].map((id) => cache.get(id, load).isHit)).toEqual([true, false]);
});
