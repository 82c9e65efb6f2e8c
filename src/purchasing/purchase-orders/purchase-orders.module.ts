import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { StockModule } from '../../inventory/stock/stock.module.js';

import { PurchaseOrder, PurchaseOrderLine, Receipt } from './purchase-order.entity.js';
import { PurchaseOrdersController } from './purchase-orders.controller.js';
import { PurchaseOrdersRepository } from './purchase-orders.repository.js';
import { PurchaseOrdersService } from './purchase-orders.service.js';
import { ReceiptsRepository } from './receipts.repository.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([PurchaseOrder, PurchaseOrderLine, Receipt]),
    LocationsModule,
    ProductsModule,
    StockModule,
  ],
  controllers: [PurchaseOrdersController],
  providers: [PurchaseOrdersService, PurchaseOrdersRepository, ReceiptsRepository],
})
export class PurchaseOrdersModule {}
