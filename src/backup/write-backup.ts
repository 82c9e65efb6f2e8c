import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import type { EntityMetadata } from 'typeorm';
import { fetchBatches, inSnapshot } from '../platform/database/bulk-reader.js';
import { borrow, type Database } from '../platform/database/database.js';
import { FORMAT, type Manifest, section } from './backup-file.js';

/** Jobs are kept as what it takes to enqueue them again, which does not depend on pg-boss's own tables. */
const WAITING_JOBS = `
  SELECT name, data, start_after AS "startAfter", retry_limit - retry_count AS "retryLimit", retry_delay AS "retryDelay",
    retry_backoff AS "retryBackoff", extract(epoch FROM expire_in)::int AS "expireInSeconds"
  FROM pgboss.job WHERE state <= 'active'`;

export const copyTarget = ({ name, columns }: Manifest['tables'][number]): string =>
  `${pg.escapeIdentifier(name)} (${columns.map(pg.escapeIdentifier).join(', ')})`;

function parentsFirst(entities: EntityMetadata[], ordered = new Set<EntityMetadata>()): EntityMetadata[] {
  for (const entity of entities) {
    if (ordered.has(entity)) continue;
    parentsFirst(
      entity.foreignKeys.map((key) => key.referencedEntityMetadata),
      ordered,
    );
    ordered.add(entity);
  }
  return [...ordered];
}

async function readManifest({ dataSource }: Database, client: pg.PoolClient, hasJobs: boolean): Promise<Manifest> {
  const namesFrom = async (table: string): Promise<string[]> =>
    (await client.query<{ name: string }>(`SELECT name FROM ${table}`)).rows.map(({ name }) => name);
  const tables = parentsFirst(dataSource.entityMetadatas).map(({ tableName, columns }) => ({
    name: tableName,
    columns: columns.filter(({ generatedType }) => !generatedType).map(({ databaseName }) => databaseName),
  }));
  const migrations = await namesFrom('migrations');
  // Read after the snapshot was taken, so each is at or beyond every id in it.
  const { rows: sequences } = await client.query<Manifest['sequences'][number]>(
    `SELECT sequencename AS name, last_value::text AS "lastValue" FROM pg_sequences
     WHERE schemaname = current_schema() AND sequencename = ANY($1) AND last_value IS NOT NULL`,
    [tables.map(({ name }) => `${name}_id_seq`)],
  );
  return { format: FORMAT, migrations, tables, sequences, queues: hasJobs ? await namesFrom('pgboss.queue') : [] };
}

async function* readJobs(client: pg.PoolClient): AsyncGenerator<Buffer> {
  for await (const jobs of fetchBatches(client, { text: WAITING_JOBS, values: [] }))
    yield Buffer.from(JSON.stringify(jobs));
}

/** Writes the whole store as it stands at one moment, while it goes on serving. */
export function writeBackup(database: Database, file: string): Promise<void> {
  async function* sections(client: pg.PoolClient): AsyncGenerator<Buffer> {
    await client.query(`SET LOCAL DateStyle = 'ISO'`);
    const hasJobs = (await client.query(`SELECT WHERE to_regclass('pgboss.job') IS NOT NULL`)).rows.length > 0;
    const manifest = await readManifest(database, client, hasJobs);
    yield* section([Buffer.from(JSON.stringify(manifest))]);
    for (const table of manifest.tables)
      yield* section(client.query(copyStreams.to(`COPY ${copyTarget(table)} TO STDOUT`)));
    yield* section(hasJobs ? readJobs(client) : []);
  }
  return borrow(database.pool, (connection) =>
    inSnapshot(connection, (client) =>
      pipeline(sections(client), createGzip(), createWriteStream(file, { mode: 0o600, flush: true })),
    ),
  );
}
