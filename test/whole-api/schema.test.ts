import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { createDataSource } from '../../src/operations/database-setup/data-source.js';
import { schema } from '../../src/schema.js';
import { runCommand, scratchFolder } from '../support/process.js';
import { createDatabase, query, startStore } from '../support/store.js';

test('the migrations match the entities', async () => {
  const env = { PATH: process.env.PATH, DATABASE_URL: await createDatabase('template0') };
  const typeorm = (...args) =>
    promisify(execFile)(process.execPath, ['node_modules/typeorm/cli.js', '-d', 'dist/ormconfig.js', ...args], { env });
  await typeorm('migration:run');
  expect((await typeorm('schema:log')).stdout).toContain('Your schema is up to date');
});

test("TypeORM's own find reads every entity, with its computed columns", async () => {
  const url = await createDatabase();
  await (await startStore({ DATABASE_URL: url })).product({ quantityInStock: 5 });
  const orm = await createDataSource(url, schema).initialize();
  try {
    for (const { target } of orm.entityMetadatas) await orm.manager.find(target);
    const [product] = await orm.manager.find('Product');
    expect(String(product.quantityAvailable)).toBe('5');
  } finally {
    await orm.destroy();
  }
});

test("a change of stock does not work out the product's search text again", async () => {
  const url = await createDatabase();
  await query(
    url,
    `CREATE OR REPLACE FUNCTION option_values(options json) RETURNS text IMMUTABLE LANGUAGE plpgsql AS $$
      BEGIN IF current_setting('test.is_watched', true) = 'on' THEN RAISE 'worked out'; END IF; RETURN ''; END $$`,
  );
  const store = await startStore({ DATABASE_URL: url });
  const { id } = await store.product({ quantityInStock: 5 });
  const update = (change) => query(url, `SET test.is_watched = on; UPDATE products SET ${change} WHERE id = ${id}`);
  await expect(update("name = 'Renamed'")).rejects.toThrow('worked out');
  await update('quantity_reserved = 1');
});

test('docs/openapi.json is current (npm run openapi rewrites it)', async () => {
  const file = path.join(scratchFolder(), 'openapi.json');
  await runCommand(['openapi', file], {});
  expect(JSON.parse(readFileSync('docs/openapi.json', 'utf8'))).toEqual(JSON.parse(readFileSync(file, 'utf8')));
});
