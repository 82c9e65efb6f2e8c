import { randomBytes } from 'node:crypto';
import { appendFileSync, rmSync, statfsSync } from 'node:fs';
import path from 'node:path';
import { Cluster } from '../../src/operations/embedded-postgres/cluster.js';
import { describeWithNamespaces, outcomeOf, smallDisk } from '../support/namespaces.js';
import { runCommand, scratchFolder, startServer, untilServing } from '../support/process.js';
import { createDatabase, query, startStore } from '../support/store.js';
import { until } from '../support/wait.js';

const isHealthy = async (server) => (await server.send('GET', '/health')).status === 200;

describeWithNamespaces('on a full disk', () => {
  let disk, env, server, url;
  let stored = 0;
  const filler = () => path.join(disk.outside, 'filler');
  const backups = scratchFolder();
  const backUp = (name) => outcomeOf(disk.launch(['backup', path.join(backups, name)], env));

  function fill() {
    const { bavail, bsize } = statfsSync(disk.outside);
    expect(() => appendFileSync(filler(), Buffer.alloc(bavail * bsize + 1e6))).toThrow('ENOSPC');
  }

  async function writeUntilRefused(api) {
    for (;;) {
      const description = randomBytes(3_000).toString('base64');
      const answer = await api.send('POST', '/api/products', { name: 'Widget', price: 1, description });
      if (answer.status !== 201) return answer.body;
      stored++;
    }
  }

  beforeAll(async () => {
    disk = await smallDisk(160);
    env = { DATA_DIR: disk.folder };
    server = await untilServing(disk.launch([], env));
    const cluster = new Cluster(disk.outside);
    url = await cluster.urlAt((await cluster.findServer()).port);
  });

  test('a write and the health check name it, and both recover by themselves', async () => {
    fill();
    expect(await writeUntilRefused(server)).toMatchObject({ status: 503, code: 'disk_full' });
    expect(await server.must(503, 'GET', '/health')).toMatchObject({ status: 'Unhealthy', storage: 'Disk full' });
    rmSync(filler());
    await until(() => isHealthy(server));
    await server.product();
    stored++;
  });

  test("so they do for an external database's", async () => {
    const other = await startServer({ DATABASE_URL: url });
    fill();
    expect(await writeUntilRefused(other)).toMatchObject({ status: 503, code: 'disk_full' });
    expect(await other.must(503, 'GET', '/health')).toMatchObject({ database: 'Connected', storage: 'Disk full' });
    rmSync(filler());
    await until(() => isHealthy(other));
    await other.process.stop();
  });

  test('a crash for lack of room in the write-ahead log is named too, and reads come back', async () => {
    fill();
    const flood = `SELECT pg_logical_emit_message(true, '', repeat('x', 1000000)) FROM generate_series(1, 100)`;
    await expect(query(url, flood)).rejects.toThrow();
    expect(await writeUntilRefused(server)).toMatchObject({ code: 'disk_full' });
    await until(async () => (await server.send('GET', '/api/products')).status === 200);
    expect(await isHealthy(server)).toBe(false);
  });

  test('a backup to another disk works, beside the server and without it', async () => {
    fill();
    expect(await backUp('running')).toMatchObject({ code: 0 });
    await server.process.stop();
    fill();
    expect(await backUp('stopped')).toMatchObject({ code: 0 });

    const DATABASE_URL = await createDatabase('template0');
    expect(await runCommand(['restore', path.join(backups, 'stopped')], { DATABASE_URL })).toMatchObject({ code: 0 });
    expect(await query(DATABASE_URL, 'SELECT count(*)::int FROM products')).toEqual([{ count: stored }]);
  });

  test('with no reserve left, a start says what to do', async () => {
    rmSync(path.join(disk.outside, 'disk.reserve'));
    fill();
    expect(await outcomeOf(disk.launch([], env))).toMatchObject({
      code: 1,
      output: expect.stringContaining('is full. Free'),
    });
    rmSync(filler());
    server = await untilServing(disk.launch([], env));
    expect((await server.get('/api/products')).totalCount).toBe(stored);
  });
});

test('a database that has been made read-only is not healthy', async () => {
  const api = await startStore();
  const name = new URL(api.databaseUrl).pathname.slice(1);
  await api.sql(`ALTER DATABASE ${name} SET default_transaction_read_only = on`);
  await api.sql(
    `SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = $1 AND pid <> pg_backend_pid()`,
    [name],
  );
  await until(async () => (await api.send('GET', '/health')).body.storage === 'Read-only');
  expect(await api.must(503, 'GET', '/health')).toMatchObject({ status: 'Unhealthy', database: 'Connected' });
});
