import { ApiKey } from './access/api-key.entity.js';
import { CustomerRevocation, RevokedToken } from './access/revocation.entity.js';
import { User } from './access/user.entity.js';
import { Allocation } from './billing/allocations/allocation.entity.js';
import { CreditNote, CreditNoteLine } from './billing/credit-notes/credit-note.entity.js';
import { DocumentNumber } from './billing/documents/document.entity.js';
import { InvoicePayment } from './billing/invoices/invoice-payment.entity.js';
import { Invoice, InvoiceLine } from './billing/invoices/invoice.entity.js';
import { Payment } from './billing/payments/payment.entity.js';
import { Refund } from './billing/refunds/refund.entity.js';
import { Image } from './catalogue/images/image.entity.js';
import { KitComponent, Product } from './catalogue/products/product.entity.js';
import { Customer } from './customers/customer.entity.js';
import { ImportChunk, ImportJob } from './imports/import-job.entity.js';
import { EventConsumer } from './integrations/events/event-consumer.entity.js';
import { Webhook, WebhookDelivery } from './integrations/webhooks/webhook.entity.js';
import { Location } from './inventory/locations/location.entity.js';
import { LapsedLotLevel, Lot, LotLevel } from './inventory/lots/lot.entity.js';
import { AnyReservation, Backorder, KitReservation, Reservation } from './inventory/stock/claim.entity.js';
import { StockLevel, StockMovement } from './inventory/stock/stock.entity.js';
import { CostCorrection, StockValue } from './inventory/valuation/valuation.entity.js';
import { TextFolding1797724800000 } from './migrations/1797724800000-text-folding.js';
import { Tables1797724800001 } from './migrations/1797724800001-tables.js';
import { GuardsAndFirstRows1797724800002 } from './migrations/1797724800002-guards-and-first-rows.js';
import { OrderAddressOrigin1797724800003 } from './migrations/1797724800003-order-address-origin.js';
import { WaitingWork1797724800004 } from './migrations/1797724800004-waiting-work.js';
import { SignOut1797724800100 } from './migrations/1797724800100-sign-out.js';
import { ShipmentAndReturnLines1797724800200 } from './migrations/1797724800200-shipment-and-return-lines.js';
import { OpenLines1797724800201 } from './migrations/1797724800201-open-lines.js';
import { ImportTargets1797724800300 } from './migrations/1797724800300-import-targets.js';
import { StoreSettings1797724800400 } from './migrations/1797724800400-store-settings.js';
import { History1797724800401 } from './migrations/1797724800401-history.js';
import { PricesAndTax1797724800402 } from './migrations/1797724800402-prices-and-tax.js';
import { IssuedDocuments1797724800403 } from './migrations/1797724800403-issued-documents.js';
import { Money1797724800404 } from './migrations/1797724800404-money.js';
import { StockCorrections1797724800500 } from './migrations/1797724800500-stock-corrections.js';
import { VoidsAndSupplierReturns1797724800501 } from './migrations/1797724800501-voids-and-supplier-returns.js';
import { UnsellableLocations1797724800502 } from './migrations/1797724800502-unsellable-locations.js';
import { Lots1797724800600 } from './migrations/1797724800600-lots.js';
import { KitsAndBackorders1797724800601 } from './migrations/1797724800601-kits-and-backorders.js';
import { Finding1797724800602 } from './migrations/1797724800602-finding.js';
import type { Schema } from './operations/database-setup/data-source.js';
import { ChangeSet, EventCounter } from './platform/changes/change-set.entity.js';
import { HistoryEntry } from './platform/changes/history-entry.entity.js';
import { IdempotencyKey } from './platform/idempotency/idempotency-key.entity.js';
import { OpenPurchaseOrderLine } from './purchasing/purchase-orders/open-purchase-order-line.entity.js';
import {
  PurchaseOrder,
  PurchaseOrderLine,
  Receipt,
  SupplierReturn,
} from './purchasing/purchase-orders/purchase-order.entity.js';
import { Supplier } from './purchasing/suppliers/supplier.entity.js';
import { OpenOrderLine } from './sales/orders/open-order-line.entity.js';
import { Order, OrderLine } from './sales/orders/order.entity.js';
import { Return, ReturnLine } from './sales/returns/return.entity.js';
import { Shipment, ShipmentLine } from './sales/shipments/shipment.entity.js';
import { ShippingRate } from './sales/shipping/shipping-rate.entity.js';
import { Store } from './store/store.entity.js';
import { Stocktake, StocktakeCount, StocktakeLotCount } from './warehouse/stocktakes/stocktake.entity.js';
import { Transfer } from './warehouse/transfers/transfer.entity.js';

/** Every entity, migration and SQL function. A new one must be added here. */
export const schema: Schema = {
  entities: [
    Allocation,
    AnyReservation,
    ApiKey,
    Backorder,
    ChangeSet,
    CostCorrection,
    CreditNote,
    CreditNoteLine,
    Customer,
    CustomerRevocation,
    DocumentNumber,
    EventConsumer,
    EventCounter,
    HistoryEntry,
    IdempotencyKey,
    Image,
    ImportChunk,
    ImportJob,
    Invoice,
    InvoiceLine,
    InvoicePayment,
    KitComponent,
    KitReservation,
    LapsedLotLevel,
    Location,
    Lot,
    LotLevel,
    OpenOrderLine,
    OpenPurchaseOrderLine,
    Order,
    OrderLine,
    Payment,
    Product,
    PurchaseOrder,
    PurchaseOrderLine,
    Receipt,
    Refund,
    Reservation,
    Return,
    ReturnLine,
    RevokedToken,
    Shipment,
    ShipmentLine,
    ShippingRate,
    StockLevel,
    StockMovement,
    StockValue,
    Stocktake,
    StocktakeCount,
    StocktakeLotCount,
    Store,
    Supplier,
    SupplierReturn,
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
    ImportTargets1797724800300,
    StoreSettings1797724800400,
    History1797724800401,
    PricesAndTax1797724800402,
    IssuedDocuments1797724800403,
    Money1797724800404,
    StockCorrections1797724800500,
    VoidsAndSupplierReturns1797724800501,
    UnsellableLocations1797724800502,
    Lots1797724800600,
    KitsAndBackorders1797724800601,
    Finding1797724800602,
  ],
  functions: [
    'fold_text(text)',
    'refuse_change()',
    'fill_shipment_lines()',
    'fill_return_lines()',
    'complete_payment(bigint)',
    'complete_credit_note(credit_notes)',
    'complete_older_money()',
    'note_tracking_switch()',
    'name_document()',
    'components_of(bigint)',
    'quantity_now(bigint, text)',
    'option_values(json)',
  ],
};
