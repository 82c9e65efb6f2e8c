import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { LocationsModule } from '../locations/locations.module.js';
import { ValuationModule } from '../valuation/valuation.module.js';
import { BulkStockRepository } from './bulk-stock.repository.js';
import { CorrectionsService } from './corrections.service.js';
import { LevelsRepository } from './levels.repository.js';
import { MovementsRepository } from './movements.repository.js';
import { SellabilityRepository } from './sellability.repository.js';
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
    StockSheetRepository,
    SellabilityRepository,
    BulkStockRepository,
    MovementsRepository,
    LevelsRepository,
  ],
  exports: [StockService, CorrectionsService, StockWriter],
})
export class StockModule {}
