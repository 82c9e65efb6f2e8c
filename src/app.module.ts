import { type DynamicModule, Module } from '@nestjs/common';
import { AccessModule } from './access/access.module.js';
import { CustomersModule } from './customers/customers.module.js';
import { DashboardModule } from './dashboard/dashboard.module.js';
import { EdgeModule } from './edge.module.js';
import { EventsModule } from './events/events.module.js';
import { HealthModule } from './health/health.module.js';
import { ImagesModule } from './images/images.module.js';
import { ImportsModule } from './imports/imports.module.js';
import { InvoicesModule } from './invoices/invoices.module.js';
import { LocationsModule } from './locations/locations.module.js';
import { MailModule } from './mail/mail.module.js';
import { MetricsModule } from './metrics/metrics.module.js';
import { OrdersModule } from './orders/orders.module.js';
import type { Settings } from './platform/config/settings.js';
import { PlatformModule } from './platform/platform.module.js';
import { ProductsModule } from './products/products.module.js';
import { PurchaseOrdersModule } from './purchase-orders/purchase-orders.module.js';
import { ReportsModule } from './reports/reports.module.js';
import { ReturnsModule } from './returns/returns.module.js';
import { schema } from './schema.js';
import { SeedModule } from './seed/seed.module.js';
import { ShipmentsModule } from './shipments/shipments.module.js';
import { ShippingModule } from './shipping/shipping.module.js';
import { StockModule } from './stock/stock.module.js';
import { StocktakesModule } from './stocktakes/stocktakes.module.js';
import { StoreModule } from './store/store.module.js';
import { SuppliersModule } from './suppliers/suppliers.module.js';
import { TransfersModule } from './transfers/transfers.module.js';
import { WebhooksModule } from './webhooks/webhooks.module.js';

@Module({
  // Express tries routes in this order, so the busiest come first.
  imports: [
    ProductsModule,
    ImportsModule,
    ImagesModule,
    CustomersModule,
    OrdersModule,
    ShipmentsModule,
    InvoicesModule,
    ReturnsModule,
    ShippingModule,
    DashboardModule,
    StockModule,
    LocationsModule,
    SuppliersModule,
    PurchaseOrdersModule,
    TransfersModule,
    StocktakesModule,
    ReportsModule,
    EventsModule,
    WebhooksModule,
    MailModule,
    AccessModule,
    StoreModule,
    HealthModule,
    MetricsModule,
    SeedModule,
    EdgeModule,
  ],
})
export class AppModule {
  static forRoot(settings: Settings, databaseUrl: string): DynamicModule {
    return { module: AppModule, imports: [PlatformModule.forRoot({ settings, databaseUrl, schema })] };
  }
}
