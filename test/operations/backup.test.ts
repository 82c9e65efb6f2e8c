import { chmodSync, existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Cluster } from '../../src/operations/embedded-postgres/cluster.js';
import { runExamples } from '../support/examples.js';
import { startStandIn } from '../support/loopback.js';
import { runCommand, scratchFolder, startServer } from '../support/process.js';
import { createDatabase, query, startStore } from '../support/store.js';
import { until } from '../support/wait.js';

const folder = scratchFolder();
const file = path.join(folder, 'store.backup');
const env = { DATA_DIR: path.join(folder, 'data'), RUN_JOBS: 'false' };
let source, sourceUrl;

async function contentsOf(url) {
  const contents = {
    sequences: await query(
      url,
      `SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = 'public' AND sequencename <> 'change_sets_id_seq' ORDER BY 1`,
    ),
  };
  for (const { name } of await query(
    url,
    `SELECT tablename AS name FROM pg_tables WHERE schemaname = 'public' AND tablename <> 'typeorm_metadata'`,
  )) {
    contents[name] = (await query(url, `SELECT * FROM ${name}`)).map((row) => JSON.stringify(row)).sort();
  }
  return contents;
}

beforeAll(async () => {
  source = await startServer(env);
  const cluster = new Cluster(env.DATA_DIR);
  sourceUrl = await cluster.urlAt((await cluster.findServer()).port);
  await runExamples(source, { deletes: false });
});

test('everything comes back, from the embedded database into an external one', async () => {
  const hold = await source.order([[await source.product({ name: 'a\\.\n\t😀', quantityInStock: 1 }), 1]], {
    holdSeconds: 1,
  });
  const { key } = await source.create('/api/api-keys', { name: 'Kept', role: 'staff' });
  const cursor = await source.cursorOfNow();
  expect(await runCommand(['backup', file], env)).toMatchObject({ code: 0 });
  const DATABASE_URL = await createDatabase('template0');
  expect(await runCommand(['restore', file], { DATABASE_URL })).toMatchObject({ code: 0 });
  // The restore adds an event of its own.
  const [copy, original] = [await contentsOf(DATABASE_URL), await contentsOf(sourceUrl)];
  const feed = { change_sets: expect.arrayContaining(original['change_sets']), event_counter: expect.anything() };
  expect(copy).toEqual({ ...original, ...feed });

  const restored = (await startStore({ DATABASE_URL })).as(key);
  await until(async () => (await restored.get(`/api/orders/${hold.id}`)).status === 'expired');
  expect((await restored.events(cursor)).slice(0, 2)).toMatchObject([
    { type: 'store.restored', data: { lastEventId: Number(cursor) } },
    { type: 'order.expired' },
  ]);
  expect((await restored.product()).id).toBe((await source.product()).id);
  expect(await runCommand(['restore', file], { DATABASE_URL })).toMatchObject({
    code: 1,
    output: expect.stringContaining('already has data'),
  });
});

test('a backup made while selling has sound books', async () => {
  const product = await source.product({ quantityInStock: 100_000 });
  let isSelling = true;
  const selling = (async () => {
    while (isSelling) await source.ship(await source.order([[product, 1]]));
  })();
  await runCommand(['backup', `${file}.busy`], env);
  isSelling = false;
  await selling;
  const target = { DATA_DIR: path.join(folder, 'restored') };
  expect(await runCommand(['restore', `${file}.busy`], target)).toMatchObject({ code: 0 });
  const restored = await startServer(target);
  await restored.ship(await restored.order([[product, 1]]));
  expect(await restored.get('/api/stock/audit')).toEqual({ ok: true, mismatches: [] });
});

test('a damaged file is refused before anything is touched, and so is a store that is not there', async () => {
  const bytes = readFileSync(file);
  const flipped = Buffer.from(bytes);
  flipped[bytes.length - 40] ^= 1;
  const DATA_DIR = path.join(folder, 'untouched');
  for (const damaged of [flipped, bytes.subarray(0, -3), 'hello']) {
    writeFileSync(`${file}.bad`, damaged);
    expect(await runCommand(['restore', `${file}.bad`], { DATA_DIR })).toMatchObject({
      code: 1,
      output: expect.stringContaining('is damaged'),
    });
  }
  expect(await runCommand(['backup', `${file}.none`], { DATA_DIR })).toMatchObject({
    code: 1,
    output: expect.stringContaining('no store'),
  });
  expect(existsSync(DATA_DIR)).toBe(false);
});

test('a draft that was left behind does not pass its mode on to the backup', async () => {
  writeFileSync(`${file}.private.part`, 'left behind');
  chmodSync(`${file}.private.part`, 0o644);
  expect(await runCommand(['backup', `${file}.private`], env)).toMatchObject({ code: 0 });
  expect([statSync(`${file}.private`).mode & 0o777, existsSync(`${file}.private.part`)]).toEqual([0o600, false]);
});

test('a restore refuses a store on which a server is running', async () => {
  const { databaseUrl: DATABASE_URL } = await startStore();
  expect((await runCommand(['restore', file], { DATABASE_URL })).output).toContain('A server or worker is running');
});

test('an empty database is neither backed up nor written to', async () => {
  const DATABASE_URL = await createDatabase('template0');
  expect((await runCommand(['backup', `${file}.empty`], { DATABASE_URL })).output).toContain('no store');
  expect(await query(DATABASE_URL, `SELECT FROM pg_tables WHERE schemaname = 'public'`)).toEqual([]);
});

describe('a store that went on after its backup, and is restored', () => {
  const ALLOW = { WEBHOOK_ALLOW_PRIVATE: 'true' };
  let receiver, restored, lostCursor, lostToken;
  const received = () =>
    receiver.requests.map(({ headers, body }) => ({ ...JSON.parse(body), messageId: headers['webhook-id'] }));

  beforeAll(async () => {
    receiver = await startStandIn((_request, response) => response.end());
    const failing = await startStandIn((_request, response) => response.writeHead(500).end());
    const store = await startStore(ALLOW);
    await store.create('/api/webhooks', { url: failing.url, events: ['supplier.created'] });
    await store.create('/api/webhooks', { url: receiver.url, events: ['customer.created'] });
    await store.create('/api/suppliers', { name: 'Retried' });
    const retried = `UPDATE pgboss.job SET retry_count = 14, start_after = now() + interval '1 day' WHERE state = 'retry' RETURNING 1`;
    await until(async () => (await store.sql(retried))[0]);
    // This one is in the backup, and is delivered only afterwards.
    const release = await store.hold('SELECT FROM event_consumers FOR UPDATE');
    await store.create('/api/customers', { name: 'Kept' });
    await runCommand(['backup', `${file}.earlier`], { DATABASE_URL: store.databaseUrl });
    await release();
    const lost = await store.create('/api/customers', { name: 'Lost' });
    lostToken = (await store.create(`/api/customers/${lost.id}/tokens`)).accessToken;
    await until(() => receiver.requests.length === 2);
    lostCursor = await store.cursorOfNow();
    await store.process.stop();

    const DATABASE_URL = await createDatabase('template0');
    await runCommand(['restore', `${file}.earlier`], { DATABASE_URL });
    restored = await startStore({ ...ALLOW, DATABASE_URL });
    await restored.create('/api/customers', { name: 'New' });
    await until(() => receiver.requests.length === 4);
  });

  test('gives no id to two events, and the same webhook-id to the same event', () => {
    const [kept, lost, keptAgain, fresh] = [received().slice(0, 2), received().slice(2)].flatMap((pair) =>
      pair.sort((a, b) => a.id - b.id),
    );
    expect(keptAgain.messageId).toBe(kept.messageId);
    expect(new Set([kept, lost, fresh].map(({ messageId }) => messageId)).size).toBe(3);
    expect(fresh.id).toBeGreaterThan(lost.id);
  });

  test('has a reader from beyond the backup miss nothing', async () => {
    expect((await restored.events(lostCursor)).map(({ type }) => type)).toEqual(['store.restored', 'customer.created']);
  });

  test("does not take a lost customer's token for that of the new one with the same id", async () => {
    await restored.as(lostToken).must(401, 'GET', '/api/orders');
  });

  test('keeps the long waits of a delivery that has been tried often', async () => {
    await restored.sql(`UPDATE pgboss.job SET start_after = now() WHERE name = 'webhooks-1'`);
    const waits = () =>
      restored.sql(
        `SELECT extract(epoch FROM start_after - now())::int AS seconds FROM pgboss.job WHERE name = 'webhooks-1' AND state = 'retry'`,
      );
    expect((await until(async () => (await waits())[0])).seconds).toBeGreaterThan(9 * 3600);
  });

  test('is told from another store by its webhook-ids', async () => {
    const ids = [];
    for (const store of [await startStore(ALLOW), await startStore(ALLOW)]) {
      const own = await startStandIn((_request, response) => response.end());
      await store.create('/api/webhooks', { url: own.url, events: ['customer.created'] });
      await store.create('/api/customers', { name: 'First' });
      ids.push((await until(() => own.requests[0])).headers['webhook-id']);
    }
    expect(ids[0]).not.toBe(ids[1]);
  });
});
