import pg from 'pg';
import { type Database, withConnection } from '../../platform/database/database.js';
import { UsageError } from '../../platform/failures.js';
import type { Manifest } from './backup-file.js';
import { readMigrations, readTables } from './stored-schema.js';

/** The rows that a store has after merely being started. A restore replaces them. */
const ROWS_OF_A_NEW_STORE: Record<string, number> = {
  store: 1,
  locations: 1,
  api_keys: 1,
  change_sets: 1,
  history: 1,
  event_counter: 1,
  event_consumers: 1,
};

export async function assertNoData(client: pg.ClientBase, tables: Manifest['tables']): Promise<void> {
  for (const { name } of tables) {
    const allowed = ROWS_OF_A_NEW_STORE[name] ?? 0;
    const { rows } = await client.query(`SELECT FROM ${pg.escapeIdentifier(name)} LIMIT ${allowed + 1}`);
    if (rows.length <= allowed) continue;
    throw new UsageError(`The store already has data (in ${name}). Restore into a new DATA_DIR or an empty database.`);
  }
}

/** A running process reads the change log many times a second. */
async function assertNotInUse(client: pg.ClientBase): Promise<void> {
  const { rows } = await client.query(`SELECT FROM pg_stat_activity WHERE datname = current_database()
    AND application_name = 'inventrack control' AND query_start > now() - interval '2 seconds'`);
  if (rows.length > 0) throw new UsageError('A server or worker is running on this store. Stop it, and restore again.');
}

/** Refuses a store with data. One that a later release has merely started is taken back to the backup's schema. */
export async function prepareTarget({ pool, dataSource }: Database, manifest: Manifest): Promise<void> {
  const executed = await withConnection(pool, async (client) => {
    const migrations = await readMigrations(client, dataSource);
    if (migrations.length > 0) await assertNoData(client, await readTables(client, dataSource));
    await assertNotInUse(client);
    return migrations;
  });
  for (const name of executed.toReversed()) {
    if (manifest.migrations.includes(name)) return;
    await dataSource.undoLastMigration();
  }
}
