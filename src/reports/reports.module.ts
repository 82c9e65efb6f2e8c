import { Module } from '@nestjs/common';
import { PdfModule } from '../billing/pdf/pdf.module.js';
import { CustomersModule } from '../customers/customers.module.js';
import { ValuationModule } from '../inventory/valuation/valuation.module.js';
import { ReorderModule } from '../purchasing/reorder/reorder.module.js';
import { BooksRepository } from './books.repository.js';
import { BooksService } from './books.service.js';
import { ReportsController } from './reports.controller.js';
import { ReportsService } from './reports.service.js';
import { SalesRepository } from './sales.repository.js';
import { StatementsController } from './statements.controller.js';

@Module({
  imports: [ValuationModule, ReorderModule, CustomersModule, PdfModule],
  controllers: [ReportsController, StatementsController],
  providers: [ReportsService, SalesRepository, BooksService, BooksRepository],
})
export class ReportsModule {}
