import { Module } from '@nestjs/common';
import { PdfModule } from '../billing/pdf/pdf.module.js';
import { CustomersModule } from '../customers/customers.module.js';
import { ReorderModule } from '../purchasing/reorder/reorder.module.js';
import { BooksRepository } from './books.repository.js';
import { BooksService } from './books.service.js';
import { ReportsController } from './reports.controller.js';
import { ReportsService } from './reports.service.js';
import { SalesRepository } from './sales.repository.js';
import { StatementsController } from './statements.controller.js';
import { ValuationRepository } from './valuation.repository.js';

@Module({
  imports: [ReorderModule, CustomersModule, PdfModule],
  controllers: [ReportsController, StatementsController],
  providers: [ReportsService, ValuationRepository, SalesRepository, BooksService, BooksRepository],
})
export class ReportsModule {}
