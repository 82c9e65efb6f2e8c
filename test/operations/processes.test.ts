import path from 'node:path';
import { Cluster } from '../../src/operations/embedded-postgres/cluster.js';
import { orderOf } from '../support/client.js';
import { startLink } from '../support/link.js';
import { startStandIn } from '../support/loopback.js';
import { scratchFolder, startServer } from '../support/process.js';
import { query, startStore, useStore } from '../support/store.js';
import { sleep, tally, times, until } from '../support/wait.js';

const one = useStore();
let two, link;

beforeAll(async () => {
  link = await startLink(one.databaseUrl);
  two = await startStore({ DATABASE_URL: link.url });
});

const warm = (store, { id }) =>
  until(async () => (await store.send('GET', `/api/products/${id}`)).headers.get('x-cache') === 'HIT');
// Not a measure of speed: however slow the machine, a process that is further behind must not use its cache.
const CACHE_BOUND_MS = 255;

test('two processes do not oversell, and a reader sees each event exactly once meanwhile', async () => {
  const product = await one.product({ quantityInStock: 60 });
  const start = await one.cursorOfNow();
  const seen = [];
  let isWriting = true;
  const reading = (async () => {
    for (let cursor = start, turn = 0; ; turn++) {
      const wasWriting = isWriting;
      const page = await [one, two][turn % 2].get(`/api/events?after=${cursor}&pageSize=7`);
      if (!wasWriting && page.items.length === 0) return;
      seen.push(...page.items);
      cursor = page.nextCursor;
    }
  })();
  const ordering = Promise.all(times(100, (n) => [one, two][n % 2].send('POST', '/api/orders', orderOf([product, 1]))));
  await Promise.all(times(60, (n) => [one, two][n % 2].create('/api/customers', { name: 'A' })));
  const answers = await ordering;
  isWriting = false;
  await reading;
  expect(tally(answers)).toEqual({ 201: 60, 409: 40 });
  expect(seen.map(({ id }) => id)).toEqual(times(181, (n) => Number(start) + n + 1));
  expect(new Set(seen.filter(({ type }) => type === 'order.created').map(({ data }) => data.id)).size).toBe(60);
});

test('a write, an import and a revocation on one process hold on the other within the bound', async () => {
  const product = await one.product({ sku: 'BOUND' });
  const { id, key } = await one.create('/api/api-keys', { name: 'Brief', role: 'viewer' });
  const writes = [
    [() => one.must(204, 'PATCH', `/api/products/${product.id}`, { price: 2 }), { price: 2 }],
    [() => one.must(200, 'POST', '/api/products/import', 'sku,qty\nBOUND,3'), { quantityInStock: 3 }],
    [() => one.must(204, 'DELETE', `/api/api-keys/${id}`), { status: 401 }],
  ];
  for (const [write, expected] of writes) {
    await warm(two.as(key), product);
    await write();
    await sleep(CACHE_BOUND_MS);
    expect((await two.as(key).send('GET', `/api/products/${product.id}`)).body).toMatchObject(expected);
  }
});

test('a process that cannot hear the database stops serving from its cache', async () => {
  const product = await one.product();
  await warm(two, product);
  link.freeze();
  await one.must(204, 'PATCH', `/api/products/${product.id}`, { price: 5 });
  await sleep(CACHE_BOUND_MS);
  const answer = two.reread(product);
  await sleep(500);
  link.restore();
  expect((await answer).price).toBe(5);
  await warm(two, product);
});

test('after a killed process and a database crash, each acknowledged order exists once, with its event and webhook', async () => {
  const receiver = await startStandIn((_request, response) => response.end());
  const DATA_DIR = path.join(scratchFolder(), 'data');
  const survivor = await startServer({ DATA_DIR, WEBHOOK_ALLOW_PRIVATE: 'true' });
  const cluster = new Cluster(DATA_DIR);
  const { pid, port } = await cluster.findServer();
  const DATABASE_URL = await cluster.urlAt(port);
  const victim = await startServer({ DATABASE_URL, WEBHOOK_ALLOW_PRIVATE: 'true' });
  await survivor.create('/api/webhooks', { url: receiver.url, events: ['order.created'] });
  const products = await Promise.all(times(3, () => survivor.product({ quantityInStock: 1000 })));

  const acknowledged = new Map();
  async function buy(reference) {
    const body = { ...orderOf(...products.map((product) => [product, 1])), reference };
    let turn = Number(reference);
    await until(async () => {
      const answer = await [survivor, victim][turn++ % 2]
        .send('POST', '/api/orders', body, { 'idempotency-key': reference })
        .catch(() => undefined);
      expect([201, 409, 503, undefined]).toContain(answer?.status);
      return answer?.status === 201 && acknowledged.set(reference, answer.body.id);
    }, 60_000);
  }
  const waiting = times(240, String);
  const load = Promise.all(
    times(8, async () => {
      while (waiting.length > 0) await buy(waiting.shift());
    }),
  );
  await until(() => acknowledged.size >= 40);
  await victim.process.stop('SIGKILL');
  await until(() => acknowledged.size >= 100);
  // PostgreSQL's immediate shutdown: nothing is flushed, and the next start replays the log.
  process.kill(pid, 'SIGQUIT');
  await load;

  const ids = [...acknowledged.values()].sort();
  expect(new Map((await survivor.all('/api/orders')).map(({ reference, id }) => [reference, id]))).toEqual(
    acknowledged,
  );
  expect(await query(DATABASE_URL, 'SELECT FROM orders')).toHaveLength(240);
  expect(
    (await survivor.events())
      .filter(({ type }) => type === 'order.created')
      .map(({ data }) => data.id)
      .sort(),
  ).toEqual(ids);
  const announced = () =>
    new Set(receiver.requests.filter(({ body }) => body).map(({ body }) => JSON.parse(body).data.id));
  await until(() => announced().size >= 240, 60_000);
  expect([...announced()].sort()).toEqual(ids);
  expect((await survivor.reread(products[0])).quantityReserved).toBe(240);
  expect((await survivor.get('/api/stock/audit')).ok).toBe(true);
  expect(survivor.process.output.match(/^.*"level":"error".*$/gm)).toBeNull();
});

test('DATABASE_READ_URL takes the exports', async () => {
  const replica = await startLink(one.databaseUrl);
  const store = await startStore({ DATABASE_URL: one.databaseUrl, DATABASE_READ_URL: replica.url });
  await store.get('/api/orders/stream?format=json');
  replica.cut();
  await store.must(503, 'GET', '/api/orders/stream');
  await store.get('/api/orders');
});
