import { Module } from '@nestjs/common';
import { LocationsModule } from '../locations/locations.module.js';
import { ProductsModule } from '../products/products.module.js';
import { StockModule } from '../stock/stock.module.js';
import { StocktakesController } from './stocktakes.controller.js';
import { StocktakesRepository } from './stocktakes.repository.js';
import { StocktakesService } from './stocktakes.service.js';

@Module({
  imports: [LocationsModule, ProductsModule, StockModule],
  controllers: [StocktakesController],
  providers: [StocktakesService, StocktakesRepository],
})
export class StocktakesModule {}
