import { Module } from '@nestjs/common';
import { InvoicesModule } from '../../billing/invoices/invoices.module.js';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { CustomersModule } from '../../customers/customers.module.js';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { SuppliersModule } from '../../purchasing/suppliers/suppliers.module.js';
import { OrdersModule } from '../../sales/orders/orders.module.js';
import { ShipmentsModule } from '../../sales/shipments/shipments.module.js';
import { SeedService } from './seed.service.js';

@Module({
  imports: [
    SuppliersModule,
    LocationsModule,
    ProductsModule,
    CustomersModule,
    OrdersModule,
    ShipmentsModule,
    InvoicesModule,
  ],
  providers: [SeedService],
})
export class SeedModule {}
