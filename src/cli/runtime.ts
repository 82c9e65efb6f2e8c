import { type INestApplicationContext, Logger } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { AppModule } from '../app.module.js';
import { type Postgres, shareEmbeddedPostgres } from '../operations/embedded-postgres/embedded-postgres.js';
import { Settings } from '../platform/config/settings.js';
import { UsageError } from '../platform/failures.js';
import { Log } from '../platform/logging/log.js';

/** Settles on the first request to stop. Later ones are ignored: npm passes on the signal that we already got. */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}

/** For work that does not stop by itself when asked to. */
export function orInterrupted<T>(work: Promise<T>, stopping: Promise<void>, consequence: string): Promise<T> {
  return Promise.race([work, stopping.then(() => Promise.reject(new UsageError(`Interrupted. ${consequence}`)))]);
}

/** Runs `use` with the external database, or else with the embedded one, which is stopped afterwards unless others use it. */
export async function withPostgres<T>(
  { databaseUrl, dataDir }: Settings,
  openEmbedded: (dataDir: string) => Promise<Postgres>,
  use: (url: string) => Promise<T>,
): Promise<T> {
  if (databaseUrl) return use(databaseUrl);
  const postgres = await openEmbedded(dataDir);
  try {
    return await use(postgres.ownUrl);
  } finally {
    await postgres.stop();
  }
}

/** Runs a command against the store's services, without HTTP. */
export function withApplication<T>(
  use: (app: INestApplicationContext, stopping: Promise<void>) => Promise<T>,
  openEmbedded = shareEmbeddedPostgres,
): Promise<T> {
  const settings = new Settings();
  // Standard output may carry the command's result.
  Logger.overrideLogger(false);
  const stopping = stopRequested();
  return withPostgres(settings, openEmbedded, async (url) => {
    const options = { logger: new Log('silent'), abortOnError: false };
    const app = await NestFactory.createApplicationContext(AppModule.forRoot(settings, url), options);
    try {
      return await use(app, stopping);
    } finally {
      await app.close();
    }
  });
}
