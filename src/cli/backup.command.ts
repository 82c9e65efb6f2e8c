import { existsSync } from 'node:fs';
import { writeBackup } from '../backup/write-backup.js';
import { Settings } from '../platform/config/settings.js';
import { connectDatabase } from '../platform/database/data-source.js';
import { Cluster } from '../platform/database/embedded/cluster.js';
import { shareEmbeddedPostgres } from '../platform/database/embedded/embedded-postgres.js';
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
  // Else a mistyped DATA_DIR would yield a flawless backup of nothing.
  if (!settings.databaseUrl && !new Cluster(settings.dataDir).exists()) {
    throw new UsageError(`There is no store in ${settings.dataDir}. Set DATA_DIR or DATABASE_URL.`);
  }
  await withPostgres(settings, shareEmbeddedPostgres, async (url) => {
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
