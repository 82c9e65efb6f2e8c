// One PostgreSQL for the whole run, with a migrated template that each test file clones.
import 'reflect-metadata';
import { randomBytes } from 'node:crypto';
import { mkdtemp, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import pg from 'pg';
import { openDatabase } from '../../dist/src/operations/database-setup/data-source.js';
import { startEmbeddedPostgres } from '../../dist/src/operations/embedded-postgres/embedded-postgres.js';
import { schema } from '../../dist/src/schema.js';

export default async function setUp() {
  const folder = await mkdtemp(path.join(os.tmpdir(), 'inventrack-test-'));
  const postgres = process.env.TEST_DATABASE_URL ? undefined : await startEmbeddedPostgres(folder);
  const url = new URL(process.env.TEST_DATABASE_URL ?? postgres.url);
  const template = `inventrack_test_${randomBytes(4).toString('hex')}`;
  const admin = new pg.Client(url.href);
  await admin.connect();
  await admin.query(`CREATE DATABASE ${template}`);
  process.env.TEST_POSTGRES = url.href;
  process.env.TEST_TEMPLATE = template;
  globalThis.tearDown = async () => {
    await admin.query(`DROP DATABASE ${template} WITH (FORCE)`);
    await admin.end();
    await postgres?.stop();
    await rm(folder, { recursive: true });
  };

  url.pathname = template;
  await (await openDatabase(url.href, schema, 4)).close();
}
