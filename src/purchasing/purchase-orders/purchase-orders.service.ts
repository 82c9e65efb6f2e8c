import { Injectable } from '@nestjs/common';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { RequestContext } from '../../platform/request-context.js';
import { isAllThatIsLeft, takeParts } from '../../store/line-parts.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { assertAllows, statusAfter } from './purchase-order-status.js';
import type {
  CreatePurchaseOrderDto,
  CreateReceiptDto,
  PurchaseOrderDto,
  PurchaseOrderLineDto,
  PurchaseOrderPage,
  PurchaseOrderQuery,
  ReceiptDto,
  ReceiptPage,
} from './purchase-order.dto.js';
import { PurchaseOrdersRepository } from './purchase-orders.repository.js';
import { ReceiptsRepository } from './receipts.repository.js';

const outstanding = ({ quantity, quantityReceived }: PurchaseOrderLineDto): Decimal => quantity.minus(quantityReceived);

@Injectable()
export class PurchaseOrdersService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
    private readonly stock: StockWriter,
    private readonly orders: PurchaseOrdersRepository,
    private readonly receipts: ReceiptsRepository,
  ) {}

  list(query: PurchaseOrderQuery): Promise<PurchaseOrderPage> {
    return this.orders.list(query);
  }

  get(id: number): Promise<PurchaseOrderDto> {
    return this.orders.get(id);
  }

  create({ lines, ...header }: CreatePurchaseOrderDto): Promise<PurchaseOrderDto> {
    return this.database.transaction(async () => {
      const currency = await this.store.currency();
      const total = Decimal.sum(lines.map(({ quantity, unitCost }) => currency.round(quantity.times(unitCost))));
      currency.assertAmount('total', total);
      const locationId = await this.locations.resolve(header.locationId);
      // The lock makes a deletion of one of the products wait, and then find this purchase order.
      await this.stock.lockProducts(lines);
      const resolved = await this.catalogue.resolve(lines);
      const { id } = await this.orders.insert({ ...header, locationId, total, status: 'open' });
      await this.orders.insertLines(
        resolved.map(({ product: { sku, name }, ...line }) => ({ ...line, sku, name, purchaseOrderId: id })),
      );
      const order = await this.orders.get(id);
      this.changes.record('purchase_order.created', { id }, { after: order });
      return order;
    });
  }

  cancel(id: number): Promise<PurchaseOrderDto> {
    return this.database.transaction(async () => {
      const order = this.context.checkIfMatch(await this.orders.lock(id));
      const status = statusAfter(order, 'cancel');
      if (status === order.status) return order;
      await this.orders.update(id, { status });
      this.changes.record('purchase_order.cancelled', { id }, { before: order, after: { status } });
      return this.orders.get(id);
    });
  }

  receive(id: number, input: CreateReceiptDto): Promise<ReceiptDto> {
    return this.database.transaction(async () => {
      const order = this.context.checkIfMatch(await this.orders.lock(id));
      assertAllows(order, 'receivePart');
      const parts = takeParts(order.lines, input.lines, { remaining: outstanding, verb: 'receive' });
      const lines = parts.map(({ line, quantity }) => ({ lineId: line.id, quantity }));
      const status = statusAfter(
        order,
        isAllThatIsLeft(parts, order.lines, outstanding) ? 'receiveRest' : 'receivePart',
      );

      const receipt = await this.receipts.insert({ purchaseOrderId: id, lines });
      await this.orders.addReceived(lines);
      await this.orders.update(id, { status });
      this.changes.record(
        'purchase_order.received',
        { id, status, receiptId: receipt.id },
        { before: order, after: { status } },
      );
      const cause = {
        locationId: order.locationId,
        kind: 'receipt',
        causeType: 'purchase_order',
        causeId: id,
      } as const;
      await this.stock.move(
        parts.map(({ line: { productId, unitCost }, quantity }) => ({ productId, quantity, unitCost, ...cause })),
      );
      return receipt;
    });
  }

  async listReceipts(id: number, query: PageQuery): Promise<ReceiptPage> {
    await this.orders.get(id);
    return this.receipts.listOfOrder(id, query);
  }

  getReceipt(id: number, receiptId: number): Promise<ReceiptDto> {
    return this.receipts.get(receiptId, { purchaseOrderId: id });
  }
}
