import { randomUUID } from 'node:crypto';
import { appendFileSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Cluster } from '../../src/operations/embedded-postgres/cluster.js';
import { scratchFolder, startServer } from '../support/process.js';
import { query, startStore } from '../support/store.js';
import { until } from '../support/wait.js';

const testOnLinux = process.platform === 'linux' ? test : test.skip;

testOnLinux.each([
  ['an upload', {}],
  ['a background import', { prefer: 'respond-async' }],
])('%s that is killed leaves no file', async (_name, headers) => {
  const TMPDIR = scratchFolder();
  const api = await startStore({ TMPDIR });
  const release = await api.hold('LOCK TABLE products');
  const answer = api.send('POST', '/api/products/import', 'sku,name,price\nA,A,1\n', headers).catch(() => undefined);
  await until(async () => (await api.blocked()).length > 0);
  await api.process.stop('SIGKILL');
  await Promise.all([answer, release()]);
  expect(readdirSync(TMPDIR)).toEqual([]);
});

test("a start deletes temporary files that are too old to be in use, and no other program's", async () => {
  const TMPDIR = scratchFolder();
  const [fresh, foreign, old] = [
    `inventrack-import-${randomUUID()}`,
    'inventrack-import-notes',
    `inventrack-upload-${randomUUID()}`,
  ];
  for (const name of [fresh, foreign, old]) writeFileSync(path.join(TMPDIR, name), '');
  for (const name of [foreign, old]) utimesSync(path.join(TMPDIR, name), 0, 0);
  await startStore({ TMPDIR });
  await until(() => !readdirSync(TMPDIR).includes(old));
  expect(readdirSync(TMPDIR).sort()).toEqual([fresh, foreign].sort());
});

describe('postgres.log', () => {
  const DATA_DIR = scratchFolder();
  const log = path.join(DATA_DIR, 'postgres.log');

  beforeAll(async () => {
    writeFileSync(log, '2026-01-01 00:00:00.000 UTC [7] DETAIL:  Key (sku)=(SECRET-OLD) already exists.\n');
    await startServer({ DATA_DIR });
  });

  test("holds no users' values", async () => {
    const cluster = new Cluster(DATA_DIR);
    const url = await cluster.urlAt((await cluster.findServer()).port);
    await expect(query(url, 'SELECT $1::int', ['SECRET-PARAMETER'])).rejects.toThrow('SECRET');
    const duplicate = `CREATE TEMPORARY TABLE keys (key text UNIQUE); INSERT INTO keys VALUES ('SECRET'), ('SECRET')`;
    await expect(query(url, duplicate)).rejects.toThrow('duplicate key');
    expect(readFileSync(log, 'utf8')).toContain('ready to accept connections');
    expect(readFileSync(log, 'utf8')).not.toContain('SECRET');
  });

  test('is cut to its last lines while the server runs', async () => {
    appendFileSync(log, `${'A line.\n'.repeat(1_400_000)}The last line.\n`);
    await until(() => statSync(log).size < 100_000 && readFileSync(log, 'utf8').includes('The last line.'));
    expect(readFileSync(log, 'utf8')).toMatch(/^A line\.\n/);
  });
});
