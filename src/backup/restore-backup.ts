import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import type { Database } from '../platform/database/database.js';
import { UsageError } from '../platform/failures.js';
import { Jobs, type StoredJob } from '../platform/jobs/jobs.js';
import { BackupReader, type Manifest } from './backup-file.js';
import { copyTarget } from './write-backup.js';

const TIME_LIMIT_MS = 24 * 3_600_000;
/** The rows that a store has after merely being started. A restore replaces them. */
const ROWS_OF_A_NEW_STORE: Record<string, number> = {
  store: 1,
  locations: 1,
  api_keys: 1,
  change_sets: 1,
  event_counter: 1,
  event_consumers: 1,
};

async function makeRoom(client: pg.PoolClient, { tables }: Manifest): Promise<void> {
  await client.query(`LOCK TABLE ${tables.map(({ name }) => pg.escapeIdentifier(name)).join(', ')} IN EXCLUSIVE MODE`);
  for (const { name } of tables.toReversed()) {
    const allowed = ROWS_OF_A_NEW_STORE[name] ?? 0;
    const { rows } = await client.query(`SELECT FROM ${pg.escapeIdentifier(name)} LIMIT ${allowed + 1}`);
    if (rows.length > allowed) {
      throw new UsageError(
        `The store already has data (in ${name}). Restore into a new DATA_DIR or an empty database.`,
      );
    }
    if (rows.length > 0) await client.query(`DELETE FROM ${pg.escapeIdentifier(name)}`);
  }
}

/** Loads a verified backup in one transaction, into a database that has the backup's schema and no data. */
export async function restoreBackup(database: Database, file: string): Promise<void> {
  const reader = new BackupReader(file);
  const jobs = new Jobs(database);
  try {
    await jobs.onApplicationBootstrap();
    await database.transaction(() => database.inBulk(TIME_LIMIT_MS, undefined, () => load(database, reader, jobs)));
  } finally {
    await Promise.all([reader.close(), jobs.onModuleDestroy()]);
  }
}

async function load({ openTransaction: { client } }: Database, reader: BackupReader, jobs: Jobs): Promise<void> {
  const manifest = await reader.readManifest();
  await makeRoom(client, manifest);
  for (const table of manifest.tables) {
    await pipeline(reader.nextSection(), client.query(copyStreams.from(`COPY ${copyTarget(table)} FROM STDIN`)));
    await client.query(`ANALYZE ${pg.escapeIdentifier(table.name)}`);
  }
  for (const { name, lastValue } of manifest.sequences) await client.query('SELECT setval($1, $2)', [name, lastValue]);
  for (const name of manifest.queues) await jobs.createQueue(name);
  for await (const batch of reader.nextSection()) await jobs.restore(JSON.parse(batch.toString()) as StoredJob[]);
}
