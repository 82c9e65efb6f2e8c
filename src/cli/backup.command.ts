import { existsSync } from 'node:fs';
import { writeBackup } from '../operations/backup/write-backup.js';
import { connectDatabase } from '../operations/database-setup/data-source.js';
import { Cluster } from '../operations/embedded-postgres/cluster.js';
import { readEmbeddedPostgres } from '../operations/embedded-postgres/embedded-postgres.js';
import { Settings } from '../platform/config/settings.js';
import { messageOf, UsageError } from '../platform/failures.js';
import { schema } from '../schema.js';
import { orInterrupted, stopRequested, withPostgres } from './runtime.js';
import { writeWholeFile } from './whole-file.js';

/** A backup holds secrets. */
const OWNER_ONLY = 0o600;

export async function run(file: string): Promise<void> {
  const settings = new Settings();
  const stopping = stopRequested();
  if (existsSync(file)) throw new UsageError(`${file} exists already. Choose another name.`);
  // Without this check, a mistyped DATA_DIR would create an empty store and back that up.
  if (!settings.databaseUrl && !new Cluster(settings.dataDir).exists()) {
    throw new UsageError(`There is no store in ${settings.dataDir}. Set DATA_DIR or DATABASE_URL.`);
  }
  await withPostgres(settings, readEmbeddedPostgres, async (url) => {
    const database = await connectDatabase(url, schema, settings.databasePoolSize);
    try {
      await writeWholeFile(file, (draft) => orInterrupted(writeBackup(database, draft), stopping, ''), OWNER_ONLY);
    } catch (error) {
      throw new UsageError(`No backup was made: ${messageOf(error)}`);
    }
    await database.close();
  });
  console.log(`Backed up to ${file}.`);
}
