import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { CreditNotesModule } from '../../billing/credit-notes/credit-notes.module.js';
import { InvoicesModule } from '../../billing/invoices/invoices.module.js';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { StockModule } from '../../inventory/stock/stock.module.js';
import { OrdersModule } from '../orders/orders.module.js';
import { Shipment, ShipmentLine } from './shipment.entity.js';
import { ShipmentsController } from './shipments.controller.js';
import { ShipmentsRepository } from './shipments.repository.js';
import { ShipmentsService } from './shipments.service.js';

@Module({
  imports: [
    TypeOrmModule.forFeature([Shipment, ShipmentLine]),
    OrdersModule,
    LocationsModule,
    StockModule,
    InvoicesModule,
    CreditNotesModule,
  ],
  controllers: [ShipmentsController],
  providers: [ShipmentsService, ShipmentsRepository],
  exports: [ShipmentsService],
})
export class ShipmentsModule {}
