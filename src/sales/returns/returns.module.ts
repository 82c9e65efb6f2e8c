import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CreditNotesModule } from '../../billing/credit-notes/credit-notes.module.js';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { StockModule } from '../../inventory/stock/stock.module.js';
import { OrdersModule } from '../orders/orders.module.js';
import { Return, ReturnLine } from './return.entity.js';
import { ReturnsController } from './returns.controller.js';
import { ReturnsRepository } from './returns.repository.js';
import { ReturnsService } from './returns.service.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([Return, ReturnLine]),
    OrdersModule,
    LocationsModule,
    ProductsModule,
    StockModule,
    CreditNotesModule,
  ],
  controllers: [ReturnsController],
  providers: [ReturnsService, ReturnsRepository],
  exports: [ReturnsService],
})
export class ReturnsModule {}
