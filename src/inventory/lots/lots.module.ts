import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { StockModule } from '../stock/stock.module.js';
import { Lot } from './lot.entity.js';
import { LotsController } from './lots.controller.js';
import { LotsRepository } from './lots.repository.js';
import { LotsService } from './lots.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([Lot]), StockModule],
  controllers: [LotsController],
  providers: [LotsService, LotsRepository],
  exports: [LotsService],
})
export class LotsModule {}
