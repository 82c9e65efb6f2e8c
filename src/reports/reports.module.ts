import { Module } from '@nestjs/common';
import { ReorderModule } from '../purchasing/reorder/reorder.module.js';
import { ReportsController } from './reports.controller.js';
import { ReportsService } from './reports.service.js';
import { SalesRepository } from './sales.repository.js';
import { ValuationRepository } from './valuation.repository.js';

@Module({
  imports: [ReorderModule],
  controllers: [ReportsController],
  providers: [ReportsService, ValuationRepository, SalesRepository],
})
export class ReportsModule {}
