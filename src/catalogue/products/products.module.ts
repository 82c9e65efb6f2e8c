import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { StockModule } from '../../inventory/stock/stock.module.js';
import { CatalogueService } from './catalogue.service.js';
import { KitsRepository } from './kits.repository.js';
import { KitsService } from './kits.service.js';
import { ProductListsController } from './product-lists.controller.js';
import { KitComponent, Product } from './product.entity.js';
import { ProductsController } from './products.controller.js';
import { ProductsRepository } from './products.repository.js';
import { ProductsService } from './products.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([Product, KitComponent]), LocationsModule, StockModule],
  controllers: [ProductsController, ProductListsController],
  providers: [CatalogueService, ProductsService, ProductsRepository, KitsService, KitsRepository],
  exports: [CatalogueService, ProductsService],
})
export class ProductsModule {}
