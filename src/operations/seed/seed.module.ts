import { Module } from '@nestjs/common';
import { InvoicesModule } from '../../billing/invoices/invoices.module.js';
import { RefundsModule } from '../../billing/refunds/refunds.module.js';
import { ProductsModule } from '../../catalogue/products/products.module.js';
import { CustomersModule } from '../../customers/customers.module.js';
import { LocationsModule } from '../../inventory/locations/locations.module.js';
import { LotsModule } from '../../inventory/lots/lots.module.js';
import { StockModule } from '../../inventory/stock/stock.module.js';
import { PurchaseOrdersModule } from '../../purchasing/purchase-orders/purchase-orders.module.js';
import { SuppliersModule } from '../../purchasing/suppliers/suppliers.module.js';
import { OrderBillingModule } from '../../sales/order-billing/order-billing.module.js';
import { OrdersModule } from '../../sales/orders/orders.module.js';
import { ReturnsModule } from '../../sales/returns/returns.module.js';
import { ShipmentsModule } from '../../sales/shipments/shipments.module.js';
import { StocktakesModule } from '../../warehouse/stocktakes/stocktakes.module.js';
import { TransfersModule } from '../../warehouse/transfers/transfers.module.js';
import { BackdatingRepository } from './backdating.repository.js';
import { SeedController } from './seed.controller.js';
import { SeedService } from './seed.service.js';
import { ShowcaseService } from './showcase.service.js';

@Module({
  imports: [
    SuppliersModule,
    LocationsModule,
    ProductsModule,
    CustomersModule,
    OrdersModule,
    ShipmentsModule,
    InvoicesModule,
    StockModule,
    LotsModule,
    TransfersModule,
    StocktakesModule,
    PurchaseOrdersModule,
    ReturnsModule,
    OrderBillingModule,
    RefundsModule,
  ],
  controllers: [SeedController],
  providers: [SeedService, ShowcaseService, BackdatingRepository],
})
export class SeedModule {}
