import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { LocationsModule } from '../locations/locations.module.js';
import { ValuationModule } from '../valuation/valuation.module.js';
import { AuditRepository } from './audit.repository.js';
import { BulkStockRepository } from './bulk-stock.repository.js';
import { BulkStockService } from './bulk-stock.service.js';
import { CorrectionsService } from './corrections.service.js';
import { LevelsRepository } from './levels.repository.js';
import { MovementsRepository } from './movements.repository.js';
import { NewOrderStockService } from './new-order-stock.service.js';
import { OrderStockService } from './order-stock.service.js';
import { SellabilityRepository } from './sellability.repository.js';
import { SellabilityService } from './sellability.service.js';
import { StockEvents } from './stock-events.service.js';
import { StockSheetRepository } from './stock-sheet.repository.js';
import { StockWriter } from './stock-writer.service.js';
import { StockController } from './stock.controller.js';
import { StockLevel, StockMovement } from './stock.entity.js';
import { StockService } from './stock.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([StockMovement, StockLevel]), LocationsModule, ValuationModule],
  controllers: [StockController],
  providers: [
    StockService,
    CorrectionsService,
    StockWriter,
    OrderStockService,
    NewOrderStockService,
    BulkStockService,
    SellabilityService,
    StockEvents,
    StockSheetRepository,
    SellabilityRepository,
    BulkStockRepository,
    MovementsRepository,
    LevelsRepository,
    AuditRepository,
  ],
  exports: [StockService, OrderStockService, NewOrderStockService, BulkStockService, CorrectionsService, StockWriter],
})
export class StockModule {}
