import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { LocationsModule } from '../inventory/locations/locations.module.js';
import { StockModule } from '../inventory/stock/stock.module.js';
import { StoreModule } from '../store/store.module.js';
import { ContactPlanRepository } from './contacts/contact-plan.repository.js';
import { CustomerTarget, SupplierTarget } from './contacts/contact-target.js';
import { ImportChunk, ImportJob } from './import-job.entity.js';
import { ImportJobsRepository } from './import-jobs.repository.js';
import { ImportJobsService } from './import-jobs.service.js';
import { ImportsController } from './imports.controller.js';
import { ImportsService } from './imports.service.js';
import { ProductLotsRepository } from './products/product-lots.repository.js';
import { ProductPlanRepository } from './products/product-plan.repository.js';
import { ProductRowsRepository } from './products/product-rows.repository.js';
import { ProductTarget } from './products/product-target.js';
import { StagingRepository } from './staging.repository.js';

@Module({
  imports: [TypeOrmModule.forFeature([ImportChunk, ImportJob]), LocationsModule, StockModule, StoreModule],
  controllers: [ImportsController],
  providers: [
    ImportsService,
    ImportJobsService,
    StagingRepository,
    ImportJobsRepository,
    ProductTarget,
    ProductRowsRepository,
    ProductLotsRepository,
    ProductPlanRepository,
    CustomerTarget,
    SupplierTarget,
    ContactPlanRepository,
  ],
})
export class ImportsModule {}
