import { Module } from '@nestjs/common';
import { CustomersModule } from '../customers/customers.module.js';
import { InvoicesModule } from '../invoices/invoices.module.js';
import { LocationsModule } from '../locations/locations.module.js';
import { OrdersModule } from '../orders/orders.module.js';
import { ProductsModule } from '../products/products.module.js';
import { ShipmentsModule } from '../shipments/shipments.module.js';
import { StoreModule } from '../store/store.module.js';
import { SuppliersModule } from '../suppliers/suppliers.module.js';
import { SeedService } from './seed.service.js';

@Module({
  imports: [
    StoreModule,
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
