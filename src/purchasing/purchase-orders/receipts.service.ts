import { Injectable } from '@nestjs/common';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { CorrectionsService } from '../../inventory/stock/corrections.service.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { Database } from '../../platform/database/database.js';
import { Conflict, InvalidInput } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { type LinePart, negated, takeParts } from '../../store/line-parts.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { assertNotVoided, type VoidDto } from '../../store/void.dto.js';
import { landedCosts, totalOfPurchase } from './purchase-lines.js';
import { assertAllows, kept, outstanding } from './purchase-order-status.js';
import type { PurchaseOrderDto, PurchaseOrderLineDto } from './purchase-order.dto.js';
import { PurchaseOrdersService } from './purchase-orders.service.js';
import type { CreateReceiptDto, ReceiptDto, ReceiptPage } from './receipt.dto.js';
import { ReceiptsRepository } from './receipts.repository.js';

type Delivered = LinePart<PurchaseOrderLineDto> & { unitCost: Decimal };

/** What a body receives. A line may be named more than once, at different costs. */
function deliveredBy({ lines: asked, allowExcess }: CreateReceiptDto, order: PurchaseOrderDto): Delivered[] {
  const parts = takeParts(order.lines, asked, {
    remaining: outstanding,
    verb: 'receive',
    allowsMore: allowExcess,
    advice: () => 'To take more, send allowExcess: true.',
  });
  if (parts.length === 0) throw InvalidInput.of('lines', 'is required, as nothing is left to receive');
  if (!asked?.some(({ unitCost, lots }) => unitCost ?? lots))
    return parts.map((part) => ({ ...part, unitCost: part.line.unitCost }));
  const linesById = new Map(order.lines.map((line) => [line.id, line]));
  return asked.map(({ lineId, quantity, unitCost, lots }) => {
    const line = linesById.get(lineId)!;
    return { line, quantity, lots, unitCost: unitCost ?? line.unitCost };
  });
}

@Injectable()
export class ReceiptsService {
  constructor(
    private readonly database: Database,
    private readonly store: StoreSettingsService,
    private readonly locations: LocationsService,
    private readonly stock: StockWriter,
    private readonly corrections: CorrectionsService,
    private readonly orders: PurchaseOrdersService,
    private readonly receipts: ReceiptsRepository,
  ) {}

  async list(orderId: number, query: PageQuery): Promise<ReceiptPage> {
    await this.orders.get(orderId);
    return this.receipts.listOfOrder(orderId, query);
  }

  get(orderId: number, id: number): Promise<ReceiptDto> {
    return this.receipts.get(id, { purchaseOrderId: orderId });
  }

  create(orderId: number, input: CreateReceiptDto): Promise<ReceiptDto> {
    const { extraCost = Decimal.ZERO } = input;
    return this.database.transaction(async () => {
      const order = await this.orders.lockForEdit(orderId);
      assertAllows(order, input.allowExcess ? 'receiveExcess' : 'receive');
      const currency = await this.store.currency();
      currency.assertAmount('extraCost', extraCost);
      const parts = deliveredBy(input, order);
      totalOfPurchase(parts, currency);
      const locationId = await this.locations.resolve(order.locationId);

      const lines = parts.map(({ line, ...part }) => ({ lineId: line.id, ...part }));
      const receipt = await this.receipts.insert({ purchaseOrderId: orderId, lines, extraCost });
      await this.orders.noteGoods(order, 'received', lines, { receiptId: receipt.id });

      // An untracked product books no stock, because its sales take none out.
      const products = await this.corrections.lockUndeleted(parts.map(({ line }) => line));
      const goods = parts.filter(({ line }) => products.get(line.productId)!.trackInventory);
      const costs = landedCosts(goods, extraCost);
      const cause = { kind: 'receipt', causeType: 'purchase_order', causeId: orderId, documentId: receipt.id } as const;
      await this.stock.move(
        goods.map(({ line: { id, productId }, quantity, lots }, index) => {
          return { productId, locationId, quantity, lots, unitCost: costs[index], purchaseLineId: id, ...cause };
        }),
      );
      return receipt;
    });
  }

  void(orderId: number, id: number, { reason }: VoidDto): Promise<ReceiptDto> {
    return this.database.transaction(async () => {
      const [order, receipt] = await this.orders.lockWith(orderId, () => this.get(orderId, id));
      assertNotVoided(receipt, `Receipt ${id}`);
      const standing = await this.corrections.movementsOfPurchase(orderId);
      const own = standing.filter(({ kind, documentId }) => kind === 'receipt' && documentId === id);
      const ownIds = new Set<number | null>(own.map((movement) => movement.id));
      const parts = takeParts(order.lines, receipt.lines, { remaining: outstanding, verb: 'void', allowsMore: true });
      if (
        standing.some(({ correctsId }) => ownIds.has(correctsId)) ||
        parts.some(({ line, quantity }) => quantity.exceeds(kept(line)))
      ) {
        throw new Conflict(
          'receipt_returned',
          `Goods of receipt ${id} have gone back to the supplier. Void that return first.`,
        );
      }

      // The order expects goods again, and so needs a place for them.
      const locationId = await this.locations.resolveOrDefault(order.locationId);
      if (locationId !== order.locationId) await this.orders.moveTo(orderId, locationId);
      await this.receipts.update(id, { voidedAt: new Date(), voidReason: reason });
      await this.orders.noteGoods(order, 'receipt_voided', negated(receipt.lines), { receiptId: id });
      await this.corrections.lockUndeleted(parts.map(({ line }) => line));
      await this.corrections.undo(own, reason);
      return this.receipts.get(id);
    });
  }
}
