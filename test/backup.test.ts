import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Cluster } from '../src/platform/database/embedded/cluster.js';
import { runExamples } from './support/examples.js';
import { runCommand, scratchFolder, startServer } from './support/process.js';
import { createDatabase, query, startStore } from './support/store.js';
import { until } from './support/wait.js';

const folder = scratchFolder();
const file = path.join(folder, 'store.backup');
const env = { DATA_DIR: path.join(folder, 'data'), RUN_JOBS: 'false' };
let source, sourceUrl;

async function contentsOf(url) {
  const contents = {
    sequences: await query(
      url,
      `SELECT sequencename, last_value FROM pg_sequences WHERE schemaname = 'public' ORDER BY 1`,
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
  await runExamples(source);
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
  expect(await contentsOf(DATABASE_URL)).toEqual(await contentsOf(sourceUrl));

  const restored = (await startStore({ DATABASE_URL })).as(key);
  await until(async () => (await restored.get(`/api/orders/${hold.id}`)).status === 'expired');
  expect((await restored.events(cursor))[0].type).toBe('order.expired');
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
