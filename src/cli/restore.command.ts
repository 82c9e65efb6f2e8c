import { BackupReader } from '../backup/backup-file.js';
import { prepareTarget } from '../backup/prepare-target.js';
import { restoreBackup } from '../backup/restore-backup.js';
import { Settings } from '../platform/config/settings.js';
import { connectDatabase, openDatabase } from '../platform/database/data-source.js';
import { startEmbeddedPostgres } from '../platform/database/embedded/embedded-postgres.js';
import { UsageError } from '../platform/failures.js';
import { schema } from '../schema.js';
import { orInterrupted, stopRequested, withPostgres } from './runtime.js';

export async function run(file: string): Promise<void> {
  const settings = new Settings();
  const manifest = await BackupReader.verify(file);
  const migrations = schema.migrations.filter(({ name }) => manifest.migrations.includes(name));
  if (migrations.length < manifest.migrations.length)
    throw new UsageError(`${file} is from a newer InvenTrack. Upgrade.`);

  const stopping = stopRequested();
  await withPostgres(settings, startEmbeddedPostgres, async (url) => {
    const poolSize = settings.databasePoolSize;
    const target = await connectDatabase(url, schema, poolSize);
    await prepareTarget(target, manifest).finally(() => target.close());
    const database = await openDatabase(url, { ...schema, migrations }, poolSize);
    await orInterrupted(restoreBackup(database, file), stopping, 'Nothing was restored.');
    await database.close();
    await (await openDatabase(url, schema, poolSize)).close();
  });
  console.log(`Restored ${file}.`);
}
