import { BackupReader } from '../operations/backup/backup-file.js';
import { prepareTarget } from '../operations/backup/prepare-target.js';
import { restoreBackup } from '../operations/backup/restore-backup.js';
import { connectDatabase, openDatabase } from '../operations/database-setup/data-source.js';
import { startEmbeddedPostgres } from '../operations/embedded-postgres/embedded-postgres.js';
import { Settings } from '../platform/config/settings.js';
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
