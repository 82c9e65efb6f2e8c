import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { StockModule } from '../../inventory/stock/stock.module.js';
import { Stocktake, StocktakeCount } from './stocktake.entity.js';
import { StocktakesController } from './stocktakes.controller.js';
import { StocktakesRepository } from './stocktakes.repository.js';
import { StocktakesService } from './stocktakes.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([Stocktake, StocktakeCount]), LocationsModule, ProductsModule, StockModule],
  controllers: [StocktakesController],
  providers: [StocktakesService, StocktakesRepository],
  exports: [StocktakesService],
})
export class StocktakesModule {}
