import { type DynamicModule, Module, type OnApplicationShutdown } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Caches } from './cache/caches.js';
import { ChangeFollower } from './changes/change-follower.js';
import { ChangeLog } from './changes/change-log.js';
import { ChangeSetsRepository } from './changes/change-sets.repository.js';
import { Settings } from './config/settings.js';
import { BulkReader } from './database/bulk-reader.js';
import { Database } from './database/database.js';
import { Exporter } from './export/exporter.js';
import { Traffic } from './http/traffic.js';
import { IdempotencyRepository } from './idempotency/idempotency.repository.js';
import { IdempotencyService } from './idempotency/idempotency.service.js';
import { CleanUp } from './jobs/clean-up.js';
import { Jobs } from './jobs/jobs.js';
import { Log } from './logging/log.js';
import { RequestContext } from './request-context.js';

/** What every feature may inject without importing anything. */
@Module({})
export class PlatformModule implements OnApplicationShutdown {
  constructor(private readonly database: Database) {}

  static forRoot(settings: Settings, openDatabase: () => Promise<Database>): DynamicModule {
    let opening: Promise<Database> | undefined;
    const open = (): Promise<Database> => (opening ??= openDatabase());
    const typeOrm = TypeOrmModule.forRootAsync({
      useFactory: () => ({ toRetry: () => false }),
      dataSourceFactory: async () => (await open()).dataSource,
    });
    const shared = [
      { provide: Settings, useValue: settings },
      { provide: Database, useFactory: open },
      { provide: Log, useFactory: () => new Log(settings.logLevel) },
      RequestContext,
      Traffic,
      BulkReader,
      Exporter,
      Caches,
      ChangeLog,
      ChangeFollower,
      Jobs,
      CleanUp,
      IdempotencyService,
    ];
    return {
      module: PlatformModule,
      global: true,
      imports: [typeOrm],
      providers: [...shared, ChangeSetsRepository, IdempotencyRepository],
      exports: shared,
    };
  }

  onApplicationShutdown(): Promise<void> {
    return this.database.close();
  }
}
