import { type DynamicModule, Module } from '@nestjs/common';
import { AccessModule } from './access/access.module.js';
import { CreditNotesModule } from './billing/credit-notes/credit-notes.module.js';
import { InvoicesModule } from './billing/invoices/invoices.module.js';
import { PaymentsModule } from './billing/payments/payments.module.js';
import { RefundsModule } from './billing/refunds/refunds.module.js';
import { ImagesModule } from './catalogue/images/images.module.js';
import { ProductsModule } from './catalogue/products/products.module.js';
import { CustomersModule } from './customers/customers.module.js';
import { EdgeModule } from './edge.module.js';
import { ImportsModule } from './imports/imports.module.js';
import { EventsModule } from './integrations/events/events.module.js';
import { HistoryModule } from './integrations/history/history.module.js';
import { MailModule } from './integrations/mail/mail.module.js';
import { WebhooksModule } from './integrations/webhooks/webhooks.module.js';
import { LocationsModule } from './inventory/locations/locations.module.js';
import { LotsModule } from './inventory/lots/lots.module.js';
import { StockModule } from './inventory/stock/stock.module.js';
import { openDatabase } from './operations/database-setup/data-source.js';
import { HealthModule } from './operations/health/health.module.js';
import { MetricsModule } from './operations/metrics/metrics.module.js';
import { SeedModule } from './operations/seed/seed.module.js';
import type { Settings } from './platform/config/settings.js';
import type { Database } from './platform/database/database.js';
import { PlatformModule } from './platform/platform.module.js';
import { PurchaseOrdersModule } from './purchasing/purchase-orders/purchase-orders.module.js';
import { SuppliersModule } from './purchasing/suppliers/suppliers.module.js';
import { ReportsModule } from './reports/reports.module.js';
import { DashboardModule } from './sales/dashboard/dashboard.module.js';
import { OrderBillingModule } from './sales/order-billing/order-billing.module.js';
import { OrdersModule } from './sales/orders/orders.module.js';
import { ReturnsModule } from './sales/returns/returns.module.js';
import { ShipmentsModule } from './sales/shipments/shipments.module.js';
import { ShippingModule } from './sales/shipping/shipping.module.js';
import { schema } from './schema.js';
import { StoreModule } from './store/store.module.js';
import { LabelsModule } from './warehouse/labels/labels.module.js';
import { ScanningModule } from './warehouse/scanning/scanning.module.js';
import { StocktakesModule } from './warehouse/stocktakes/stocktakes.module.js';
import { TransfersModule } from './warehouse/transfers/transfers.module.js';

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
    OrderBillingModule,
    PaymentsModule,
    ReturnsModule,
    CreditNotesModule,
    RefundsModule,
    ShippingModule,
    DashboardModule,
    StockModule,
    LocationsModule,
    SuppliersModule,
    PurchaseOrdersModule,
    TransfersModule,
    StocktakesModule,
    LotsModule,
    ScanningModule,
    LabelsModule,
    ReportsModule,
    EventsModule,
    HistoryModule,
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
    const open = (): Promise<Database> => openDatabase(databaseUrl, schema, settings.databasePoolSize);
    return { module: AppModule, imports: [PlatformModule.forRoot(settings, open)] };
  }
}
