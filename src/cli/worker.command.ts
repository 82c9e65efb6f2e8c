import { followEmbeddedPostgres } from '../operations/embedded-postgres/embedded-postgres.js';
import { Jobs } from '../platform/jobs/jobs.js';
import { Log } from '../platform/logging/log.js';
import { keepTemporaryFolderClean } from '../platform/temporary-file.js';
import { withApplication } from './runtime.js';

export function run(): Promise<void> {
  keepTemporaryFolderClean();
  return withApplication(async (app, stopping) => {
    app.useLogger(app.get(Log));
    app.get(Jobs).start();
    console.log('InvenTrack is working on background jobs.');
    await stopping;
  }, followEmbeddedPostgres);
}
