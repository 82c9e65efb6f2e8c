import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Cluster } from '../../src/operations/embedded-postgres/cluster.js';
import { orderOf } from '../support/client.js';
import { startLink } from '../support/link.js';
import { runCommand, scratchFolder, startServer } from '../support/process.js';
import { createDatabase, query, startStore } from '../support/store.js';
import { times, until } from '../support/wait.js';

describe('the embedded database', () => {
  const env = { DATA_DIR: path.join(scratchFolder(), 'a shop'), ADMIN_API_KEY: '', LANG: 'de_DE.ISO-8859-1' };
  const cluster = new Cluster(env.DATA_DIR);
  const pidFile = path.join(env.DATA_DIR, 'postgres/postmaster.pid');
  let server, key;
  const productNames = async () => (await server.as(key).all('/api/products')).map(({ name }) => name);

  test('the first start prints an admin key, and sets up a sound PostgreSQL', async () => {
    server = await startServer(env);
    key = /Admin API key.*: (\S+)/.exec(server.process.output)[1];
    await server.as(key).product({ name: 'Чай' });
    const url = await cluster.urlAt((await cluster.findServer()).port);
    const settings = await query(
      url,
      `SELECT setting FROM pg_settings WHERE name IN ('fsync', 'listen_addresses', 'server_encoding') ORDER BY name`,
    );
    expect(settings.map(({ setting }) => setting)).toEqual(['on', '127.0.0.1', 'UTF8']);
    await expect(query(url.replace(/:[^:]+@/, ':password@'), 'SELECT')).rejects.toThrow(
      'password authentication failed',
    );
  });

  test('a second start is refused, while a command shares the database', async () => {
    expect(await runCommand([], env)).toMatchObject({
      code: 1,
      output: expect.stringContaining('is in use by another InvenTrack'),
    });
    const { stdout } = await runCommand(['key'], env);
    expect((await server.as(stdout.trim()).get('/api/products')).totalCount).toBe(1);
  });

  test('it comes back after a crash, without a restart', async () => {
    const { pid } = await cluster.findServer();
    process.kill(pid, 'SIGKILL');
    await until(async () => ![pid, undefined].includes((await cluster.findServer())?.pid));
    await until(async () => (await server.send('GET', '/health')).status === 200);
    expect(await productNames()).toEqual(['Чай']);
  });

  test('a start after kill -9 takes over, and does not print the key again', async () => {
    await server.process.stop('SIGKILL');
    server = await startServer(env);
    expect(await productNames()).toEqual(['Чай']);
    expect(server.process.output).not.toContain('Admin API key');
  });

  test('SIGTERM stops it, and a pid file that names another process is ignored', async () => {
    const stale = readFileSync(pidFile, 'utf8').replace(/^\d+/, `${process.pid}`);
    expect(await server.process.stop()).toBe(0);
    expect(await cluster.findServer()).toBeUndefined();
    writeFileSync(pidFile, stale);
    server = await startServer(env);
    expect(await productNames()).toEqual(['Чай']);
  });
});

test('bad settings are all named', async () => {
  const { code, output } = await runCommand([], {
    PORT: 'http',
    CURRENCY: 'GOLD',
    ADMIN_API_KEY: 'short',
    DATABASE_URL: 'mysql://x',
  });
  expect([code, output.match(/^\w+(?= must be)/gm)]).toEqual([
    1,
    ['PORT', 'DATABASE_URL', 'ADMIN_API_KEY', 'CURRENCY'],
  ]);
});

test('processes that migrate at once all start', async () => {
  const DATABASE_URL = await createDatabase('template0');
  const stores = await Promise.all(times(3, () => startStore({ DATABASE_URL })));
  for (const store of stores) {
    expect((await store.get('/api/locations')).totalCount).toBe(1);
    await store.process.stop();
  }
});

test('SIGTERM lets a request under way finish', async () => {
  const api = await startStore();
  const product = await api.product({ quantityInStock: 1 });
  const release = await api.hold('LOCK TABLE orders');
  const answer = api.send('POST', '/api/orders', orderOf([product, 1]));
  await api.untilBlocked(1);
  const stopped = api.process.stop();
  await until(() => api.process.output.includes('Stopping'));
  await release();
  expect([(await answer).status, await stopped]).toEqual([201, 0]);
});

test('while the database is away the answer is 503, and afterwards all is well', async () => {
  const link = await startLink(await createDatabase());
  const api = await startStore({ DATABASE_URL: link.url });
  await api.product();
  link.cut();
  for (const answer of [
    await api.send('GET', '/api/orders'),
    await api.send('POST', '/api/customers', { name: 'A' }),
  ]) {
    expect([answer.status, answer.headers.get('retry-after')]).toEqual([503, '1']);
  }
  expect(await api.must(503, 'GET', '/health')).toMatchObject({ status: 'Unhealthy', database: 'Cannot connect' });
  await api.get('/health/live');
  link.restore();
  expect((await api.get('/api/products')).totalCount).toBe(1);
});

test('seed fills an empty store with sound books, and refuses a second time', async () => {
  const api = await startStore();
  const seed = () => runCommand(['seed', '--products', '1100', '--orders', '40'], { DATABASE_URL: api.databaseUrl });
  expect(await seed()).toMatchObject({ code: 0, output: expect.stringContaining('100%') });
  expect((await api.get('/api/products')).totalCount).toBe(1100);
  expect((await api.get('/api/invoices?status=paid')).totalCount).toBeGreaterThan(10);
  expect((await api.get('/api/stock/audit')).ok).toBe(true);

  const movements = await api.all('/api/stock/movements');
  const weeksOf = (times) =>
    new Set(times.map((time) => Math.floor((Date.now() - Date.parse(time)) / (7 * 86_400_000))));
  const shipped = movements.filter(({ kind }) => kind === 'shipment');
  expect(weeksOf(shipped.map(({ createdAt }) => createdAt)).size).toBeGreaterThan(4);
  expect(movements.map(({ createdAt }) => createdAt)).toEqual(movements.map(({ createdAt }) => createdAt).sort());
  expect(new Set(movements.map(({ kind }) => kind)).size).toBe(9);
  for (const list of [
    'lots?isBlocked=true',
    'orders?isBackordered=true',
    'orders?status=held',
    'orders?status=partially_shipped',
    'stocktakes?status=open',
    'refunds',
    'purchase-orders?status=open',
  ]) {
    expect([list, (await api.get(`/api/${list}`)).totalCount > 0]).toEqual([list, true]);
  }
  await expect(api.sql('UPDATE stock_movements SET quantity = 1')).rejects.toThrow('append-only');
  expect(await seed()).toMatchObject({ code: 1, output: expect.stringContaining('already has data') });
});
