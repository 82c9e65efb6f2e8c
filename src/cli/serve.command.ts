import type { Server } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { ApiKeysService } from '../access/api-keys.service.js';
import { AppModule } from '../app.module.js';
import { EdgeModule } from '../edge.module.js';
import { serveSwaggerUi } from '../openapi.js';
import { startEmbeddedPostgres } from '../operations/embedded-postgres/embedded-postgres.js';
import { HttpAdapter } from '../operations/server/http-adapter.js';
import { Settings } from '../platform/config/settings.js';
import { codeOf, messageOf, UsageError } from '../platform/failures.js';
import { Traffic } from '../platform/http/traffic.js';
import { Jobs } from '../platform/jobs/jobs.js';
import { Log } from '../platform/logging/log.js';
import { keepTemporaryFolderClean } from '../platform/temporary-file.js';
import { StoreSettingsService } from '../store/store-settings.service.js';
import { stopRequested, withPostgres } from './runtime.js';

const CONNECTION_BACKLOG = 4096;
const LISTEN_ADVICE: Record<string, string> = {
  EADDRINUSE: 'Another program uses this port. Stop it, or set PORT to a free one, in the environment or in .env.',
  EACCES: 'This user may not open this port. Set PORT to one above 1023, in the environment or in .env.',
};

export async function run(): Promise<void> {
  const settings = new Settings();
  const stopping = stopRequested();
  keepTemporaryFolderClean();

  await withPostgres(settings, startEmbeddedPostgres, async (databaseUrl) => {
    const root = AppModule.forRoot(settings, databaseUrl);
    const options = { logger: false, bodyParser: false, abortOnError: false } as const;
    const app = await NestFactory.create<NestExpressApplication>(root, new HttpAdapter(settings.tls), options);
    try {
      const log = app.get(Log);
      app.useLogger(log);
      app.get(Traffic).watch(app.getHttpServer());
      if (settings.swagger) app.get(EdgeModule).addPages(() => serveSwaggerUi(app));
      await app.init();
      await app.get(StoreSettingsService).noteSellerAtUpgrade();
      const url = await listen(app.getHttpServer(), settings);
      const adminKey = settings.adminApiKey ? undefined : await app.get(ApiKeysService).createFirst();
      if (settings.runJobs) app.get(Jobs).start();
      announce(url, settings, adminKey);

      await stopping;
      log.lines.info('Stopping once the requests under way have finished');
      await Promise.all([app.get(Traffic).drain(app.getHttpServer()), app.get(Jobs).stop()]);
    } finally {
      await app.close();
    }
  });
}

async function listen(server: Server, { host, port, tls }: Settings): Promise<string> {
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) => {
      const advice =
        LISTEN_ADVICE[codeOf(error) ?? ''] ??
        'Set HOST to an address of this machine, such as 127.0.0.1, or to 0.0.0.0 for all.';
      reject(new UsageError(`Cannot listen on HOST ${host}, PORT ${port}: ${messageOf(error)}\n${advice}`));
    });
    server.listen({ host, port, backlog: CONNECTION_BACKLOG }, resolve);
  });
  return `http${tls ? 's' : ''}://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`;
}

/** Plain text rather than a log line: it is for the person at the terminal, and logs hold no secrets. */
function announce(url: string, { swagger }: Settings, adminKey: string | undefined): void {
  const lines = [
    `InvenTrack is serving at ${url}`,
    swagger && `Swagger UI: ${url}/docs`,
    adminKey && `Admin API key (shown only this once): ${adminKey}`,
  ];
  console.log(`\n${lines.filter(Boolean).join('\n')}\n`);
}
