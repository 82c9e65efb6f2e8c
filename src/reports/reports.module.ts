import { Module } from '@nestjs/common';
import { ReorderRepository } from './reorder.repository.js';
import { ReportsController } from './reports.controller.js';
import { ReportsService } from './reports.service.js';
import { SalesRepository } from './sales.repository.js';
import { ValuationRepository } from './valuation.repository.js';

@Module({
  controllers: [ReportsController],
  providers: [ReportsService, ValuationRepository, SalesRepository, ReorderRepository],
})
export class ReportsModule {}
