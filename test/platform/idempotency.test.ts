import { orderOf } from '../support/client.js';
import { useStore } from '../support/store.js';

const api = useStore();
const post = (route, body, key) => api.send('POST', route, body, { 'idempotency-key': key });

test('a repeat gets the first answer and changes nothing', async () => {
  const product = await api.product({ quantityInStock: 10 });
  const first = await post('/api/orders', orderOf([product, 2]), 'repeat');
  const repeat = await post('/api/orders', { lines: [{ quantity: 2, productId: product.id }] }, 'repeat');
  expect([repeat.status, repeat.text, repeat.headers.get('location')]).toEqual([
    201,
    first.text,
    first.headers.get('location'),
  ]);
  expect([first, repeat].map(({ headers }) => headers.get('idempotent-replayed'))).toEqual([null, 'true']);
  expect((await api.reread(product)).quantityAvailable).toBe(8);
  expect((await post('/api/orders', orderOf([product, 3]), 'repeat')).status).toBe(422);
  expect((await post('/api/customers', { name: 'A' }, 'repeat')).status).toBe(422);
});

test('a repeat of a request that still runs gets 409', async () => {
  const product = await api.product({ quantityInStock: 10 });
  const release = await api.hold(`SELECT FROM products WHERE id = ${product.id} FOR UPDATE`);
  const first = post('/api/orders', orderOf([product, 1]), 'running');
  await api.untilBlocked(1);
  expect((await post('/api/orders', orderOf([product, 1]), 'running')).body.code).toBe('idempotency_key_in_use');
  await release();
  expect((await first).status).toBe(201);
});

test('a refused request does not use up its key', async () => {
  const product = await api.product();
  expect((await post('/api/orders', orderOf([product, 1]), 'refused')).status).toBe(409);
  await api.create('/api/stock/adjustments', { productId: product.id, quantity: 1 });
  expect((await post('/api/orders', orderOf([product, 1]), 'refused')).status).toBe(201);
});

test('a key lasts 24 hours', async () => {
  const first = await post('/api/customers', { name: 'A' }, 'old');
  await api.sql(`UPDATE idempotency_keys SET created_at = now() - interval '25 hours' WHERE key = 'old'`);
  expect((await post('/api/customers', { name: 'B' }, 'old')).body.id).toBeGreaterThan(first.body.id);
});
