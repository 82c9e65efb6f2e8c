import { ApiKey } from './access/api-key.entity.js';
import { CustomerRevocation, RevokedToken } from './access/revocation.entity.js';
import { User } from './access/user.entity.js';
import { Customer } from './customers/customer.entity.js';
import { EventConsumer } from './events/event-consumer.entity.js';
import { Image } from './images/image.entity.js';
import { ImportChunk, ImportJob } from './imports/import-job.entity.js';
import { CreditNote, CreditNoteLine } from './invoices/credit-note.entity.js';
import { DocumentNumber, Invoice, InvoiceLine, Payment } from './invoices/invoice.entity.js';
import { Location } from './locations/location.entity.js';
import { TextFolding1797724800000 } from './migrations/1797724800000-text-folding.js';
import { Tables1797724800001 } from './migrations/1797724800001-tables.js';
import { GuardsAndFirstRows1797724800002 } from './migrations/1797724800002-guards-and-first-rows.js';
import { OrderAddressOrigin1797724800003 } from './migrations/1797724800003-order-address-origin.js';
import { WaitingWork1797724800004 } from './migrations/1797724800004-waiting-work.js';
import { SignOut1797724800100 } from './migrations/1797724800100-sign-out.js';
import { ShipmentAndReturnLines1797724800200 } from './migrations/1797724800200-shipment-and-return-lines.js';
import { OpenLines1797724800201 } from './migrations/1797724800201-open-lines.js';
import { OpenOrderLine } from './orders/open-order-line.entity.js';
import { Order, OrderLine } from './orders/order.entity.js';
import { ChangeSet, EventCounter } from './platform/changes/change-set.entity.js';
import type { Schema } from './platform/database/data-source.js';
import { IdempotencyKey } from './platform/idempotency/idempotency-key.entity.js';
import { Product } from './products/product.entity.js';
import { OpenPurchaseOrderLine } from './purchase-orders/open-purchase-order-line.entity.js';
import { PurchaseOrder, PurchaseOrderLine, Receipt } from './purchase-orders/purchase-order.entity.js';
import { Return, ReturnLine } from './returns/return.entity.js';
import { Shipment, ShipmentLine } from './shipments/shipment.entity.js';
import { ShippingRate } from './shipping/shipping-rate.entity.js';
import { Reservation, StockLevel, StockMovement } from './stock/stock.entity.js';
import { Stocktake, StocktakeCount } from './stocktakes/stocktake.entity.js';
import { Store } from './store/store.entity.js';
import { Supplier } from './suppliers/supplier.entity.js';
import { Transfer } from './transfers/transfer.entity.js';
import { Webhook, WebhookDelivery } from './webhooks/webhook.entity.js';

/** Every entity, migration and SQL function. A new one must be added here. */
export const schema: Schema = {
  entities: [
    ApiKey,
    ChangeSet,
    CreditNote,
    CreditNoteLine,
    Customer,
    CustomerRevocation,
    DocumentNumber,
    EventConsumer,
    EventCounter,
    IdempotencyKey,
    Image,
    ImportChunk,
    ImportJob,
    Invoice,
    InvoiceLine,
    Location,
    OpenOrderLine,
    OpenPurchaseOrderLine,
    Order,
    OrderLine,
    Payment,
    Product,
    PurchaseOrder,
    PurchaseOrderLine,
    Receipt,
    Reservation,
    Return,
    ReturnLine,
    RevokedToken,
    Shipment,
    ShipmentLine,
    ShippingRate,
    StockLevel,
    StockMovement,
    Stocktake,
    StocktakeCount,
    Store,
    Supplier,
    Transfer,
    User,
    Webhook,
    WebhookDelivery,
  ],
  migrations: [
    TextFolding1797724800000,
    Tables1797724800001,
    GuardsAndFirstRows1797724800002,
    OrderAddressOrigin1797724800003,
    WaitingWork1797724800004,
    SignOut1797724800100,
    ShipmentAndReturnLines1797724800200,
    OpenLines1797724800201,
  ],
  functions: ['fold_text(text)', 'refuse_change()'],
};
