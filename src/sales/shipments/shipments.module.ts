import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CreditNotesModule } from '../../billing/credit-notes/credit-notes.module.js';
import { InvoicesModule } from '../../billing/invoices/invoices.module.js';
import { PdfModule } from '../../billing/pdf/pdf.module.js';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { StockModule } from '../../inventory/stock/stock.module.js';
import { OrdersModule } from '../orders/orders.module.js';
import { PickingController } from './picking.controller.js';
import { PickingService } from './picking.service.js';
import { Shipment, ShipmentLine } from './shipment.entity.js';
import { ShipmentsController } from './shipments.controller.js';
import { ShipmentsRepository } from './shipments.repository.js';
import { ShipmentsService } from './shipments.service.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([Shipment, ShipmentLine]),
    OrdersModule,
    LocationsModule,
    ProductsModule,
    PdfModule,
    StockModule,
    InvoicesModule,
    CreditNotesModule,
  ],
  controllers: [ShipmentsController, PickingController],
  providers: [ShipmentsService, PickingService, ShipmentsRepository],
  exports: [ShipmentsService],
})
export class ShipmentsModule {}
