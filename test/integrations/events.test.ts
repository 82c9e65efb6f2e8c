import http from 'node:http';
import { ADMIN_KEY, orderOf } from '../support/client.js';
import { startStore, useStore } from '../support/store.js';
import { times, until } from '../support/wait.js';

const api = useStore();

/** Reads an event stream in the background. */
async function listen(client, headers = {}) {
  const leaving = new AbortController();
  const response = await client.open('/api/events/stream', { headers, signal: leaving.signal });
  const stream = {
    text: '',
    events: () => [...stream.text.matchAll(/^data: (.*)\n\n/gm)].map(([, json]) => JSON.parse(json)),
    close: () => leaving.abort(),
    ended: undefined,
  };
  const collect = new WritableStream({ write: (bytes) => void (stream.text += Buffer.from(bytes)) });
  stream.ended = response.body.pipeTo(collect).then(
    () => 'by the server',
    () => 'by us',
  );
  return stream;
}

test('a sale tells its story in order, and a refused write tells nothing', async () => {
  const cursor = await api.cursorOfNow();
  const product = await api.product({ quantityInStock: 3, reorderLevel: 1 });
  await api.must(409, 'POST', '/api/orders', orderOf([product, 4]));
  const order = await api.order([[product, 2]]);
  await api.create(`/api/invoices/${(await api.ship(order)).invoiceId}/payments`, { amount: 2 });
  const events = await api.events(cursor);
  expect(events.map(({ type }) => type).join(' ')).toBe(
    'product.created stock.changed order.created stock.changed stock.low order.shipped stock.changed invoice.created payment.created invoice.paid',
  );
  expect(events[2].data).toMatchObject({ id: order.id, total: 2 });
  const last = `${events.at(-1).id}`;
  expect(await api.get(`/api/events?after=${last}`)).toEqual({ items: [], nextCursor: last });
  for (const bad of ['x', '999999']) await api.must(400, 'GET', `/api/events?after=${bad}`);
});

test('an import has an event for each change, and pages cut through them cleanly', async () => {
  const cursor = await api.cursorOfNow();
  await api.must(
    200,
    'POST',
    '/api/products/import',
    `sku,name,price,qty\n${times(700, (n) => `E${n},A,1,1`).join('\n')}`,
  );
  await api.must(200, 'POST', '/api/products/import', 'sku,price,qty\nE0,2,0');
  const events = await api.events(cursor);
  expect(events.map(({ id }) => id)).toEqual(times(1403, (n) => Number(cursor) + n + 1));
  expect(events.slice(-3).map(({ type, data }) => [type, data.sku])).toEqual([
    ['product.updated', 'E0'],
    ['stock.changed', 'E0'],
    ['stock.low', 'E0'],
  ]);
  expect((await api.get(`/api/events?after=${events[497].id}&pageSize=7`)).items).toEqual(events.slice(498, 505));
});

test('a transaction that commits late neither holds up other events nor is missed', async () => {
  const cursor = await api.cursorOfNow();
  // It stops after its events have been written, when it stores its answer.
  const release = await api.hold('LOCK TABLE idempotency_keys IN SHARE MODE');
  const slow = api.must(200, 'POST', '/api/products/import', 'sku,name,price\nLATE,A,1', { 'idempotency-key': 'late' });
  await api.untilBlocked(1);
  await api.create('/api/customers', { name: 'Early' });
  const { items, nextCursor } = await api.get(`/api/events?after=${cursor}`);
  await release();
  await slow;
  expect([...items, ...(await api.events(nextCursor))].map(({ type }) => type)).toEqual([
    'customer.created',
    'product.created',
  ]);
});

test('a stream resumes, sends heartbeats, keeps to its role, and ends when its key is revoked', async () => {
  const cursor = await api.cursorOfNow();
  const { id, key } = await api.create('/api/api-keys', { name: 'Stream', role: 'viewer' });
  await api.create('/api/customers', { name: 'Before' });
  const stream = await listen(api.as(key), { 'last-event-id': cursor });
  await api.product();
  await until(() => stream.text.includes(': heartbeat'));
  await api.must(204, 'DELETE', `/api/api-keys/${id}`);
  await api.product();
  expect(await stream.ended).toBe('by the server');
  expect(stream.events().map(({ type }) => type)).toEqual(['customer.created', 'product.created']);
});

test('a reader that does not read is dropped, and a stream does not hold up a shutdown', async () => {
  const store = await startStore();
  await store.sql(`INSERT INTO change_sets (event_count, events, types, subjects, origin, created_at)
    SELECT 1, json_build_array(json_build_object('type', 'image.saved', 'data', json_build_object('path', repeat('x', 10000)))),
      '{image.saved}', '{}', 'test', now() FROM generate_series(1, 4000)`);
  const headers = { authorization: `Bearer ${ADMIN_KEY}` };
  const stalled = http
    .get(`${store.url}/api/events/stream?after=0`, { headers }, () => undefined)
    .on('error', () => undefined);
  await until(() => /"isAborted":true,"msg":"GET \/api\/events\/stream"/.test(store.process.output));
  stalled.destroy();
  const stream = await listen(store);
  expect([await store.process.stop(), await stream.ended]).toEqual([0, 'by the server']);
});

test('old events and idempotency keys are cleaned up, and an older cursor gets 410', async () => {
  const store = await startStore();
  await store.must(201, 'POST', '/api/customers', { name: 'Old' }, { 'idempotency-key': 'old' });
  await store.create('/api/customers', { name: 'New' });
  await store.events();
  await store.sql(`UPDATE change_sets SET created_at = now() - interval '31 days' WHERE last_event_id = 1;
    UPDATE idempotency_keys SET created_at = now() - interval '25 hours'`);
  await startStore({ DATABASE_URL: store.databaseUrl });
  await until(async () => (await store.send('GET', '/api/events?after=0')).status === 410);
  await until(async () => (await store.sql('SELECT FROM idempotency_keys')).length === 0);
  expect((await store.events()).map(({ id }) => id)).toEqual([2]);
});
