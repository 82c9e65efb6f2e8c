import { Module } from '@nestjs/common';
import { LocationsModule } from '../locations/locations.module.js';
import { BulkStockRepository } from './bulk-stock.repository.js';
import { LevelsRepository } from './levels.repository.js';
import { MovementsRepository } from './movements.repository.js';
import { StockSheetRepository } from './stock-sheet.repository.js';
import { StockWriter } from './stock-writer.service.js';
import { StockController } from './stock.controller.js';
import { StockService } from './stock.service.js';

@Module({
  imports: [LocationsModule],
  controllers: [StockController],
  providers: [
    StockService,
    StockWriter,
    StockSheetRepository,
    BulkStockRepository,
    MovementsRepository,
    LevelsRepository,
  ],
  exports: [StockService, StockWriter],
})
export class StockModule {}
