import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import { inSnapshot } from '../../platform/database/bulk-reader.js';
import { type Database, withConnection } from '../../platform/database/database.js';
import { fetchBatches } from '../../platform/database/fetch-batches.js';
import { UsageError } from '../../platform/failures.js';
import { FORMAT, type Manifest, section } from './backup-file.js';
import { readMigrations, readTables } from './stored-schema.js';

/** Jobs are kept as what it takes to enqueue them again, which does not depend on pg-boss's own tables. */
const WAITING_JOBS = `
  SELECT name, data, start_after AS "startAfter", retry_limit - retry_count AS "retryLimit", retry_delay AS "retryDelay",
    retry_backoff AS "retryBackoff", extract(epoch FROM expire_in)::int AS "expireInSeconds"
  FROM pgboss.job WHERE state <= 'active'`;

export const copyTarget = ({ name, columns }: Manifest['tables'][number]): string =>
  `${pg.escapeIdentifier(name)} (${columns.map(pg.escapeIdentifier).join(', ')})`;

async function readManifest({ dataSource }: Database, client: pg.PoolClient, hasJobs: boolean): Promise<Manifest> {
  const migrations = await readMigrations(client, dataSource);
  if (migrations.length === 0) throw new UsageError('There is no store in the database. See DATABASE_URL.');
  const tables = await readTables(client, dataSource);
  // Read after the snapshot was taken, so each is at or beyond every id in it.
  const { rows: sequences } = await client.query<Manifest['sequences'][number]>(
    `SELECT sequencename AS name, last_value::text AS "lastValue" FROM pg_sequences
     WHERE schemaname = current_schema() AND sequencename = ANY($1) AND last_value IS NOT NULL`,
    [tables.map(({ name }) => `${name}_id_seq`)],
  );
  const queues = hasJobs ? (await client.query<{ name: string }>('SELECT name FROM pgboss.queue')).rows : [];
  return { format: FORMAT, migrations, tables, sequences, queues: queues.map(({ name }) => name) };
}

async function* readJobs(client: pg.PoolClient): AsyncGenerator<Buffer> {
  for await (const jobs of fetchBatches(client, { text: WAITING_JOBS, values: [] }))
    yield Buffer.from(JSON.stringify(jobs));
}

/** Writes the whole store as it stands at one moment, while it goes on serving. It changes nothing. */
export function writeBackup(database: Database, file: Writable): Promise<void> {
  async function* sections(client: pg.PoolClient): AsyncGenerator<Buffer> {
    await client.query(`SET LOCAL DateStyle = 'ISO'`);
    const hasJobs = (await client.query(`SELECT WHERE to_regclass('pgboss.job') IS NOT NULL`)).rows.length > 0;
    const manifest = await readManifest(database, client, hasJobs);
    yield* section([Buffer.from(JSON.stringify(manifest))]);
    for (const table of manifest.tables)
      yield* section(client.query(copyStreams.to(`COPY ${copyTarget(table)} TO STDOUT`)));
    yield* section(hasJobs ? readJobs(client) : []);
  }
  return withConnection(database.pool, (connection) =>
    inSnapshot(connection, (client) => pipeline(sections(client), createGzip(), file)),
  );
}
