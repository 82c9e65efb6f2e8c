import { Injectable } from '@nestjs/common';
import { type PdfFile, PdfService } from '../../billing/pdf/pdf.service.js';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { withProductReferences } from '../../catalogue/products/line-edits.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Conflict } from '../../platform/failures.js';
import { Currency } from '../../platform/numbers/currency.js';
import { RequestContext } from '../../platform/request-context.js';
import type { LinePartDto } from '../../store/line-parts.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { SuppliersService } from '../suppliers/suppliers.service.js';
import { draftPurchaseLines, type PurchaseLineDraft, totalOfPurchase } from './purchase-lines.js';
import { purchaseOrderPrintout } from './purchase-order-printout.js';
import { assertAllows, statusWith } from './purchase-order-status.js';
import type {
  CreatePurchaseOrderDto,
  PatchPurchaseOrderDto,
  PatchPurchaseOrderLineDto,
  PurchaseOrderDto,
  PurchaseOrderLineDto,
  PurchaseOrderPage,
  PurchaseOrderQuery,
} from './purchase-order.dto.js';
import { PurchaseOrdersRepository } from './purchase-orders.repository.js';

/** What the history shows of an order. */
function termsOf({ lines, ...header }: PurchaseOrderDto): object {
  return { ...header, lines: lines.map(({ sku, quantity, unitCost }) => ({ sku, quantity, unitCost })) };
}

@Injectable()
export class PurchaseOrdersService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly locations: LocationsService,
    private readonly suppliers: SuppliersService,
    private readonly catalogue: CatalogueService,
    private readonly stock: StockWriter,
    private readonly pdf: PdfService,
    private readonly orders: PurchaseOrdersRepository,
  ) {}

  list(query: PurchaseOrderQuery): Promise<PurchaseOrderPage> {
    return this.orders.list(query);
  }

  get(id: number): Promise<PurchaseOrderDto> {
    return this.orders.get(id);
  }

  async print(id: number): Promise<PdfFile> {
    const order = await this.orders.get(id);
    const [{ seller, currency, timeZone }, supplier, location] = await Promise.all([
      this.store.get(),
      this.suppliers.get(order.supplierId),
      this.locations.find(order.locationId),
    ]);
    return this.pdf.render(
      purchaseOrderPrintout(order, { seller, supplier, location }, Currency.of(currency), timeZone),
    );
  }

  create({ lines: sent, ...header }: CreatePurchaseOrderDto): Promise<PurchaseOrderDto> {
    return this.database.transaction(async () => {
      const currency = await this.store.currency();
      const locationId = await this.locations.resolve(header.locationId);
      // Beside a `productId`, the SKU is only repeated from a report, and may be out of date.
      const lines = await this.draft(
        sent.map((line) => (line.productId ? { ...line, sku: undefined } : line)),
        [],
      );
      const { id } = await this.orders.insert({
        ...header,
        locationId,
        total: totalOfPurchase(lines, currency),
        status: 'open',
      });
      await this.orders.replaceLines(id, lines);
      const order = await this.orders.get(id);
      this.changes.record('purchase_order.created', { id }, { after: order });
      return order;
    });
  }

  edit(id: number, { lines: sent, ...header }: PatchPurchaseOrderDto): Promise<void> {
    return this.database.transaction(async () => {
      const before = await this.lockForEdit(id);
      assertAllows(before, 'edit');
      const { supplierId = before.supplierId, locationId = before.locationId } = header;
      if (supplierId !== before.supplierId && before.status !== 'open') {
        throw new Conflict(
          'purchase_order_has_receipts',
          `Purchase order ${id} has receipts. Void them before changing its supplier.`,
        );
      }
      if (sent || locationId !== before.locationId) await this.locations.resolve(locationId);

      const lines = sent ? await this.draft(sent, before.lines) : before.lines;
      const status = statusWith(lines, before.status);
      await this.orders.update(id, { ...header, status, total: totalOfPurchase(lines, await this.store.currency()) });
      if (sent) await this.orders.replaceLines(id, lines);
      this.changes.record(
        'purchase_order.updated',
        { id, status },
        { before: termsOf(before), after: termsOf(await this.orders.get(id)) },
      );
    });
  }

  cancel(id: number): Promise<PurchaseOrderDto> {
    return this.database.transaction(async () => {
      const order = await this.lockForEdit(id);
      assertAllows(order, 'cancel');
      const status = 'cancelled';
      if (status === order.status) return order;
      await this.orders.update(id, { status });
      this.changes.record('purchase_order.cancelled', { id }, { before: order, after: { status } });
      return this.orders.get(id);
    });
  }

  /** Locks the purchase order that the path names. */
  async lockForEdit(id: number): Promise<PurchaseOrderDto> {
    return this.context.checkIfMatch(await this.orders.lock(id));
  }

  /** The same, with one of its documents. The caller may have read either. */
  async lockWith<Document extends object>(
    id: number,
    read: () => Promise<Document>,
  ): Promise<[PurchaseOrderDto, Document]> {
    const [order, document] = [await this.orders.lock(id), await read()];
    return [this.context.checkIfMatch(order, document), document];
  }

  /** For a locked order whose location has been deleted. */
  moveTo(id: number, locationId: number): Promise<void> {
    return this.orders.update(id, { locationId });
  }

  /** Notes on a locked order that goods came or went back. A void has negative quantities. */
  async noteGoods(
    order: PurchaseOrderDto,
    action: 'received' | 'receipt_voided' | 'returned' | 'return_voided',
    parts: LinePartDto[],
    document: { receiptId: number } | { returnId: number },
  ): Promise<void> {
    const { id } = order;
    await this.orders.addToLines('receiptId' in document ? 'quantity_received' : 'quantity_returned', parts);
    const status = statusWith((await this.orders.get(id)).lines, order.status);
    await this.orders.update(id, { status });
    const before = { status: order.status, receiptId: null, returnId: null };
    this.changes.record(
      `purchase_order.${action}`,
      { id, status, ...document },
      { before, after: { status, ...document } },
    );
  }

  private async draft(
    sent: PatchPurchaseOrderLineDto[],
    present: PurchaseOrderLineDto[],
  ): Promise<PurchaseLineDraft[]> {
    const wanted = withProductReferences(sent, present);
    const found = await this.catalogue.resolve(wanted);
    // The lock makes a deletion of one of the products wait, and then find this purchase order.
    await this.stock.lockProducts(found.map(({ product }) => ({ productId: product.id })));
    return draftPurchaseLines(await this.catalogue.resolve(wanted), present);
  }
}
