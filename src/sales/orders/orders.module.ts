import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { InvoicesModule } from '../../billing/invoices/invoices.module.js';
import { PaymentsModule } from '../../billing/payments/payments.module.js';
import { PricingModule } from '../../billing/pricing/pricing.module.js';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { CustomersModule } from '../../customers/customers.module.js';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { StockModule } from '../../inventory/stock/stock.module.js';
import { HoldsService } from './holds.service.js';
import { OrderDraftsService } from './order-drafts.service.js';
import { OrderEditingService } from './order-editing.service.js';
import { OrderPlacingService } from './order-placing.service.js';
import { OrderReferencesService } from './order-references.service.js';
import { Order, OrderLine } from './order.entity.js';
import { OrdersController } from './orders.controller.js';
import { OrdersRepository } from './orders.repository.js';
import { OrdersService } from './orders.service.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([Order, OrderLine]),
    CustomersModule,
    PricingModule,
    PaymentsModule,
    InvoicesModule,
    LocationsModule,
    ProductsModule,
    StockModule,
  ],
  controllers: [OrdersController],
  providers: [
    OrdersService,
    OrderPlacingService,
    OrderDraftsService,
    OrderEditingService,
    OrderReferencesService,
    HoldsService,
    OrdersRepository,
  ],
  exports: [OrdersService, OrderPlacingService, HoldsService],
})
export class OrdersModule {}
