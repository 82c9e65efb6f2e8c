import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CustomersModule } from '../customers/customers.module.js';
import { LocationsModule } from '../locations/locations.module.js';
import { PricingModule } from '../pricing/pricing.module.js';
import { ProductsModule } from '../products/products.module.js';
import { StockModule } from '../stock/stock.module.js';
import { HoldsService } from './holds.service.js';
import { Order, OrderLine } from './order.entity.js';
import { OrdersController } from './orders.controller.js';
import { OrdersRepository } from './orders.repository.js';
import { OrdersService } from './orders.service.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([Order, OrderLine]),
    CustomersModule,
    PricingModule,
    LocationsModule,
    ProductsModule,
    StockModule,
  ],
  controllers: [OrdersController],
  providers: [OrdersService, HoldsService, OrdersRepository],
  exports: [OrdersService],
})
export class OrdersModule {}
