import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { LocationsModule } from '../locations/locations.module.js';
import { BulkStockRepository } from './bulk-stock.repository.js';
import { LevelsRepository } from './levels.repository.js';
import { MovementsRepository } from './movements.repository.js';
import { StockSheetRepository } from './stock-sheet.repository.js';
import { StockWriter } from './stock-writer.service.js';
import { StockController } from './stock.controller.js';
import { StockMovement } from './stock.entity.js';
import { StockService } from './stock.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([StockMovement]), LocationsModule],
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
