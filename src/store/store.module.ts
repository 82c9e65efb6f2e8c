import { Global, Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { TimeZone } from '../platform/validation/time.js';
import { StoreSettingsService } from './store-settings.service.js';
import { StoreController } from './store.controller.js';
import { Store } from './store.entity.js';
import { StoreRepository } from './store.repository.js';
import { StoreService } from './store.service.js';

/** Global, since nearly every feature needs the currency or the time zone. */
@Global()
@Module({
  imports: [TypeOrmModule.forFeature([Store])],
  controllers: [StoreController],
  providers: [
    StoreService,
    StoreSettingsService,
    StoreRepository,
    { provide: TimeZone, useExisting: StoreSettingsService },
  ],
  exports: [StoreService, StoreSettingsService, TimeZone],
})
export class StoreModule {}
