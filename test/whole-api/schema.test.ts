import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { runCommand, scratchFolder } from '../support/process.js';
import { createDatabase } from '../support/store.js';

test('the migrations match the entities', async () => {
  const env = { PATH: process.env.PATH, DATABASE_URL: await createDatabase('template0') };
  const typeorm = (...args) =>
    promisify(execFile)(process.execPath, ['node_modules/typeorm/cli.js', '-d', 'dist/ormconfig.js', ...args], { env });
  await typeorm('migration:run');
  expect((await typeorm('schema:log')).stdout).toContain('Your schema is up to date');
});

test('docs/openapi.json is current (npm run openapi rewrites it)', async () => {
  const file = path.join(scratchFolder(), 'openapi.json');
  await runCommand(['openapi', file], {});
  expect(JSON.parse(readFileSync('docs/openapi.json', 'utf8'))).toEqual(JSON.parse(readFileSync(file, 'utf8')));
});
