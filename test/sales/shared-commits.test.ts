import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { ADMIN_KEY, orderOf } from '../support/client.js';
import { useStore } from '../support/store.js';
import { tally, times, until } from '../support/wait.js';

const api = useStore();
const stocked = (quantityInStock, fields = {}) => api.product({ quantityInStock, ...fields });
const post = (body, key = undefined, caller = api) =>
  caller.send('POST', '/api/orders', body, key ? { 'idempotency-key': key } : {});
const commitsOf = async (answers) =>
  (
    await api.sql('SELECT DISTINCT xmin::text FROM orders WHERE id = ANY($1)', [
      answers.map(({ body }) => body.id ?? 0),
    ])
  ).length;

/** Sends the orders while the server is stopped, on connections that it already has, so that it reads them all at once. */
async function together(sends) {
  await Promise.all(times(3 * sends.length, () => api.get('/api/store')));
  process.kill(api.process.pid, 'SIGSTOP');
  setTimeout(() => process.kill(api.process.pid, 'SIGCONT'), 200);
  return Promise.all(sends.map((send) => send()));
}

test('orders that arrive together share a commit, and each has its own caller, events, history and answer', async () => {
  const product = await stocked(100, { reorderLevel: 95 });
  const callers = [];
  for (const name of times(10, (n) => `Till ${n}`))
    callers.push(api.as((await api.create('/api/api-keys', { name, role: 'staff' })).key));
  for (const caller of callers) await caller.get('/api/store');
  const cursor = await api.cursorOfNow();
  const answers = await together(
    callers.map((caller, n) => () => post({ ...orderOf([product, 1]), reference: `Till ${n}` }, 'same', caller)),
  );
  expect(answers.map(({ body }) => body.reference)).toEqual(times(10, (n) => `Till ${n}`));
  expect(await commitsOf(answers)).toBeLessThan(10);

  const events = await api.events(cursor);
  const changes = events.filter(({ type }) => type === 'stock.changed');
  expect(changes.map(({ data }) => data.quantityAvailable)).toEqual(times(10, (n) => 99 - n));
  expect(events.filter(({ type }) => type === 'stock.low')).toMatchObject([{ data: { quantityAvailable: 95 } }]);
  for (const [n, { body, text }] of answers.entries()) {
    const own = events.filter(({ actor }) => actor.endsWith(`(Till ${n})`)).filter(({ type }) => type !== 'stock.low');
    expect(own).toMatchObject([{ type: 'order.created', data: { id: body.id } }, { type: 'stock.changed' }]);
    expect(await api.all(`/api/history?resource=order&resourceId=${body.id}`)).toMatchObject([{ actor: own[0].actor }]);
    expect(await api.get(`/api/orders/${body.id}`)).toEqual(body);
    expect((await post({ ...orderOf([product, 1]), reference: `Till ${n}` }, 'same', callers[n])).text).toBe(text);
  }
});

test('repeats among new orders get their first answer, and reserve nothing', async () => {
  const product = await stocked(100);
  const body = { ...orderOf([product, 1]), note: 'A "quoted" \\u0000 back\\slash\n{🙂}' };
  const first = await post(body, 'sent twice');
  const [repeat, fresh, reused, unkeyed] = await together([
    () => post(body, 'sent twice'),
    () => post(body, 'sent once'),
    () => post(orderOf([product, 50]), 'sent twice'),
    () => post(body),
  ]);
  expect(repeat.text).toBe(first.text);
  expect(reused.body.code).toBe('idempotency_key_reused');
  expect([fresh.status, unkeyed.status]).toEqual([201, 201]);
  expect(await api.get(`/api/products/${product.id}`)).toMatchObject({ quantityReserved: 3 });
});

test('a refused order leaves no trace, and its neighbours are placed', async () => {
  const [plenty, scarce, hidden] = [await stocked(100), await stocked(1), await stocked(5, { isActive: false })];
  const customer = await api.asCustomer(await api.create('/api/customers', { name: 'Ada' }));
  await customer.get('/api/auth/me');
  const cursor = await api.cursorOfNow();
  const answers = await together([
    () => post(orderOf([plenty, 1])),
    () => post({ ...orderOf([plenty, 7], [scarce, 2]), holdSeconds: 60 }, 'too many'),
    () => post(orderOf([plenty, 7], [{ id: 999_999 }, 1])),
    () => post({ ...orderOf([plenty, 7]), customerId: 999_999 }),
    () => post({ ...orderOf([plenty, 7]), locationId: 999_999 }),
    () => post(orderOf([plenty, 7], [hidden, 1])),
    () => post(orderOf([plenty, 7], [hidden, 1]), undefined, customer),
    () => post(orderOf([plenty, 2], [scarce, 1])),
  ]);
  expect(answers.map(({ body }) => body.code ?? body.status)).toEqual([
    'confirmed',
    'insufficient_stock',
    'unknown_reference',
    'unknown_reference',
    'unknown_reference',
    'product_inactive',
    'unknown_reference',
    'confirmed',
  ]);
  expect((await api.reread(plenty)).quantityReserved).toBe(3);
  expect((await api.events(cursor)).map(({ type }) => type).sort()).toEqual([
    ...times(2, () => 'order.created'),
    ...times(3, () => 'stock.changed'),
    'stock.low',
  ]);
  expect(
    await api.sql(
      `SELECT FROM idempotency_keys WHERE key = 'too many' UNION ALL SELECT FROM pgboss.job WHERE name = 'hold-expiry'`,
    ),
  ).toEqual([]);
});

test('an order that only the database refuses does not fail its neighbours', async () => {
  const product = await stocked(100);
  await api.sql(`ALTER TABLE orders ADD CONSTRAINT orders_customer_id_fkey_too CHECK (note <> 'x') NOT VALID`);
  await api.sql(`ALTER TABLE orders RENAME CONSTRAINT orders_customer_id_fkey TO the_real_one;
    ALTER TABLE orders RENAME CONSTRAINT orders_customer_id_fkey_too TO orders_customer_id_fkey`);
  const answers = await together(
    ['a', 'b', 'x', 'c'].map((note) => () => post({ ...orderOf([product, 1]), note }, `note ${note}`)),
  );
  expect(answers.map(({ status }) => status)).toEqual([201, 201, 422, 201]);
  expect((await api.reread(product)).quantityReserved).toBe(3);
});

test('a key or a unique reference that comes twice in one batch makes one order', async () => {
  await api.must(204, 'PATCH', '/api/store', { uniqueOrderReferences: true });
  const [keyed, named] = [await stocked(9), await stocked(9)];
  const answers = await together([
    ...times(3, () => () => post(orderOf([keyed, 1]), 'twice')),
    ...[10, 1, 1].map((quantity) => () => post({ ...orderOf([named, quantity]), reference: 'TWICE' })),
  ]);
  expect(
    answers
      .slice(4)
      .map(({ body }) => body.code ?? 'placed')
      .sort(),
  ).toEqual(['duplicate_reference', 'placed']);
  expect([(await api.reread(keyed)).quantityReserved, (await api.reread(named)).quantityReserved]).toEqual([1, 1]);
});

test('orders that wait for a product hold up no others, and are placed when it is free', async () => {
  const [locked, free] = [await stocked(100), await stocked(100)];
  const release = await api.hold(`SELECT FROM products WHERE id = ${locked.id} FOR UPDATE`);
  let answered = 0;
  const waiting = times(30, () => post(orderOf([locked, 1])).finally(() => answered++));
  const others = await Promise.all(times(30, () => post(orderOf([free, 1]))));
  expect([tally(others), answered]).toEqual([{ 201: 30 }, 0]);
  await release();
  expect(tally(await Promise.all(waiting))).toEqual({ 201: 30 });
});

test('an order that waits for one of its products holds none of the others, however many such orders there are', async () => {
  const free = await stocked(1000);
  const locked = await Promise.all(times(40, () => stocked(1)));
  const release = await api.hold(`SELECT FROM products WHERE id IN (${locked.map(({ id }) => id)}) FOR UPDATE`);
  let answered = 0;
  const waiting = locked.map((product) => post(orderOf([free, 1], [product, 1])).finally(() => answered++));
  await api.untilBlocked(4);
  const others = await Promise.all(times(5, () => post(orderOf([free, 1]))));
  expect([tally(others), answered]).toEqual([{ 201: 5 }, 0]);
  expect((await api.blocked()).length).toBeLessThanOrEqual(4);
  await release();
  expect(tally(await Promise.all(waiting))).toEqual({ 201: 40 });
  expect((await api.reread(free)).quantityReserved).toBe(45);
});

test('orders wait for a product only so long, and only so many wait', async () => {
  const product = await stocked(2000);
  const release = await api.hold(`SELECT FROM products WHERE id = ${product.id} FOR UPDATE`);
  const body = JSON.stringify(orderOf([product, 1]));
  const request = (connection) =>
    `POST /api/orders HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer ${ADMIN_KEY}\r\nConnection: ${connection}\r\n` +
    `Content-Type: application/json\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
  // Pipelined on one connection, so that all have arrived before the first is answered.
  const socket = net.connect(Number(new URL(api.url).port), '127.0.0.1');
  socket.write(request('keep-alive').repeat(1009) + request('close'));
  const answers = Buffer.concat(await socket.toArray()).toString();
  await release();
  expect([/"database_busy"/g, /"overloaded"/g].map((code) => answers.match(code)?.length)).toEqual([1000, 10]);
  expect((await post(orderOf([product, 2000]))).status).toBe(201);
});

test('an order that has waited behind another does not start its wait anew', async () => {
  const product = await stocked(9);
  const release = await api.hold(`SELECT FROM products WHERE id = ${product.id} FOR UPDATE`);
  const answered = [];
  const answers = [];
  for (const n of [1, 2, 3]) {
    answers.push(post(orderOf([product, 1])).then(({ status }) => answered.push([n, status])));
    await api.untilBlocked(n);
    await sleep(500);
  }
  await Promise.all(answers);
  await release();
  expect(answered).toEqual([1, 2, 3].map((n) => [n, 503]));
});

test("each order has the events of its components' kits, as if it had come alone", async () => {
  const [flour, tins, label] = [await stocked(10), await stocked(30), await api.product({ trackInventory: false })];
  const kitOf = (...parts) =>
    api.product({ components: parts.map(([{ id }, quantity]) => ({ productId: id, quantity })) });
  const [cake, stack] = [await kitOf([flour, 1.5], [tins, 2], [label, 1]), await kitOf([tins, 7])];
  const cursor = await api.cursorOfNow();
  const answers = await together(times(4, () => () => post(orderOf([cake, 1]))));
  expect(await commitsOf(answers)).toBeLessThan(4);

  const events = await api.events(cursor);
  expect(events.map(({ type, data }) => data.productId ?? type)).toEqual(
    times(4, () => ['order.created', flour.id, tins.id, cake.id, stack.id]).flat(),
  );
  const eventsOf = ({ id }) => events.map(({ data }) => data).filter(({ productId }) => productId === id);
  expect(eventsOf(cake).map(({ quantityAvailable }) => quantityAvailable)).toEqual([5, 4, 3, 2]);
  expect(eventsOf(stack).map(({ quantityReserved }) => quantityReserved)).toEqual([0, 1, 1, 1]);
  for (const kit of [cake, stack]) {
    const { productId: id, ...quantities } = eventsOf(kit).at(-1);
    expect(await api.reread(kit)).toMatchObject({ id, ...quantities });
  }
});

test('nobody is answered before the commit, and a batch that loses its connection is not run again', async () => {
  const product = await stocked(100);
  await api.sql(`CREATE FUNCTION pause() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM pg_sleep(20); RETURN NULL; END';
    CREATE CONSTRAINT TRIGGER pause AFTER INSERT ON orders INITIALLY DEFERRED FOR EACH ROW WHEN (new.note = 'slow') EXECUTE FUNCTION pause()`);
  let isDone = false;
  const answers = together(times(5, () => () => post({ ...orderOf([product, 1]), note: 'slow' }))).finally(
    () => (isDone = true),
  );
  const end = `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'PgSleep'`;
  await until(async () => (await api.sql(end)) && isDone);
  expect(tally(await answers)).toEqual({ 503: 5 });
  expect((await api.reread(product)).quantityReserved).toBe(0);
});

test('a committed order is answered while the batch behind it is stuck', async () => {
  const [product, other] = [await stocked(1), await stocked(2_000)];
  await api.sql(`CREATE TABLE gate AS SELECT;
    CREATE FUNCTION wait_at_gate() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN WHILE EXISTS (SELECT FROM gate) LOOP PERFORM pg_sleep(0.05); END LOOP; RETURN NULL; END';
    CREATE TRIGGER gate AFTER INSERT ON orders FOR EACH ROW WHEN (new.note = 'stuck') EXECUTE FUNCTION wait_at_gate()`);
  // It is too large to join the first batch, and its hold makes the server wait for its writes.
  const large = { ...orderOf(...times(2_000, () => [other, 1])), note: 'stuck', holdSeconds: 600 };
  let behind;
  const [first] = await together([() => post(orderOf([product, 1])), () => void (behind = post(large))]);
  await api.sql('DELETE FROM gate');
  expect([first.status, (await behind).status]).toEqual([201, 201]);
});
