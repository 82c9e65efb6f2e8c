import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { PdfModule } from '../../billing/pdf/pdf.module.js';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { StockModule } from '../../inventory/stock/stock.module.js';
import { SuppliersModule } from '../suppliers/suppliers.module.js';
import { PurchaseOrder, PurchaseOrderLine, Receipt, SupplierReturn } from './purchase-order.entity.js';
import { PurchaseOrdersController } from './purchase-orders.controller.js';
import { PurchaseOrdersRepository } from './purchase-orders.repository.js';
import { PurchaseOrdersService } from './purchase-orders.service.js';
import { ReceiptsRepository } from './receipts.repository.js';
import { ReceiptsService } from './receipts.service.js';
import { SupplierReturnsController } from './supplier-returns.controller.js';
import { SupplierReturnsRepository } from './supplier-returns.repository.js';
import { SupplierReturnsService } from './supplier-returns.service.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([PurchaseOrder, PurchaseOrderLine, Receipt, SupplierReturn]),
    SuppliersModule,
    PdfModule,
    LocationsModule,
    ProductsModule,
    StockModule,
  ],
  controllers: [PurchaseOrdersController, SupplierReturnsController],
  providers: [
    PurchaseOrdersService,
    ReceiptsService,
    SupplierReturnsService,
    SupplierReturnsRepository,
    PurchaseOrdersRepository,
    ReceiptsRepository,
  ],
  exports: [PurchaseOrdersService, ReceiptsService, SupplierReturnsService],
})
export class PurchaseOrdersModule {}
