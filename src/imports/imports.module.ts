import { Module } from '@nestjs/common';
import { LocationsModule } from '../locations/locations.module.js';
import { StockModule } from '../stock/stock.module.js';
import { StoreModule } from '../store/store.module.js';
import { ImportsController } from './imports.controller.js';
import { ImportsService } from './imports.service.js';
import { StagingRepository } from './staging.repository.js';

@Module({
  imports: [LocationsModule, StockModule, StoreModule],
  controllers: [ImportsController],
  providers: [ImportsService, StagingRepository],
})
export class ImportsModule {}
