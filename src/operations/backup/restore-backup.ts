import { pipeline } from 'node:stream/promises';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import type { Database } from '../../platform/database/database.js';
import { JobStore, type NewJob } from '../../platform/jobs/job-store.js';
import { RETRY_FOR_A_DAY, withRetriesLeft } from '../../platform/jobs/queue.js';
import { BackupReader, type Manifest } from './backup-file.js';
import { assertNoData } from './prepare-target.js';
import { copyTarget } from './write-backup.js';

const TIME_LIMIT_MS = 24 * 3_600_000;
/** Far more than a store can make. The ids stay within 15 digits for 300 years. */
const EVENT_IDS_PER_SECOND = 100_000;

/** Loads a verified backup in one transaction, into a database that has the backup's schema and no data. */
export async function restoreBackup(database: Database, file: string): Promise<void> {
  const reader = new BackupReader(file);
  const jobs = new JobStore(database);
  try {
    await jobs.open();
    await database.transaction(() => database.inBulk(TIME_LIMIT_MS, undefined, () => load(database, reader, jobs)));
  } finally {
    await Promise.all([reader.close(), jobs.close()]);
  }
}

async function load({ openTransaction: { client } }: Database, reader: BackupReader, jobs: JobStore): Promise<void> {
  const manifest = await reader.readManifest();
  await makeRoom(client, manifest);
  for (const table of manifest.tables) {
    await pipeline(reader.nextSection(), client.query(copyStreams.from(`COPY ${copyTarget(table)} FROM STDIN`)));
    await client.query(`ANALYZE ${pg.escapeIdentifier(table.name)}`);
  }
  for (const { name, lastValue } of manifest.sequences) await client.query('SELECT setval($1, $2)', [name, lastValue]);
  await skipUsedEventIds(client);
  for (const name of manifest.queues) await jobs.createQueue(name);
  for await (const batch of reader.nextSection()) {
    await jobs.insert((JSON.parse(batch.toString()) as NewJob[]).map(withItsWaits));
  }
}

async function makeRoom(client: pg.PoolClient, { tables }: Manifest): Promise<void> {
  await client.query(`LOCK TABLE ${tables.map(({ name }) => pg.escapeIdentifier(name)).join(', ')} IN EXCLUSIVE MODE`);
  await assertNoData(client, tables);
  for (const name of tables.map((table) => pg.escapeIdentifier(table.name)).toReversed()) {
    // The ledger refuses even a DELETE of nothing.
    if ((await client.query(`SELECT FROM ${name} LIMIT 1`)).rowCount) await client.query(`DELETE FROM ${name}`);
  }
}

/**
 * The store went on after its backup, and nobody knows which event ids it gave out. So the ids continue from the clock,
 * beyond all of them, and the first event tells readers that the store has gone back.
 */
async function skipUsedEventIds(client: pg.PoolClient): Promise<void> {
  await client.query(`
    INSERT INTO change_sets (event_count, events, types, subjects, origin, created_at)
    SELECT 1, json_build_array(json_build_object('type', 'store.restored', 'actor', 'system', 'data', json_build_object('lastEventId', last_event_id))),
      '{store.restored}', '{*}', gen_random_uuid(), now()
    FROM event_counter;
    UPDATE event_counter SET last_event_id = greatest(
      last_event_id, (extract(epoch FROM now() - '2026-01-01Z') * ${EVENT_IDS_PER_SECOND})::bigint)`);
}

/** A backup holds how many retries a job has left. The waits between them follow from that. */
function withItsWaits(job: NewJob): NewJob {
  return job.retryBackoff ? { ...job, ...withRetriesLeft(RETRY_FOR_A_DAY, job.retryLimit) } : job;
}
