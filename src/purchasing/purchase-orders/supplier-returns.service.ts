import { Injectable } from '@nestjs/common';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { CorrectionsService } from '../../inventory/stock/corrections.service.js';
import type { StockChange } from '../../inventory/stock/stock-change.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import type { StockMovement } from '../../inventory/stock/stock.entity.js';
import { Database } from '../../platform/database/database.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { type LinePart, negated, takeParts } from '../../store/line-parts.js';
import { assertNotVoided, type VoidDto } from '../../store/void.dto.js';
import { kept } from './purchase-order-status.js';
import type { PurchaseOrderLineDto } from './purchase-order.dto.js';
import { PurchaseOrdersService } from './purchase-orders.service.js';
import type { CreateSupplierReturnDto, SupplierReturnDto, SupplierReturnPage } from './supplier-return.dto.js';
import { SupplierReturnsRepository } from './supplier-returns.repository.js';

/** Takes each part from the receipts of its line, the newest first. A line that booked no stock has none to take. */
function takeFromReceipts(
  parts: LinePart<PurchaseOrderLineDto>[],
  standing: StockMovement[],
): Pick<StockChange, 'productId' | 'quantity' | 'unitCost' | 'purchaseLineId' | 'correctsId'>[] {
  const receipts = standing.filter(({ kind }) => kind === 'receipt').toReversed();
  const left = new Map(receipts.map(({ id, quantity }) => [id, quantity]));
  for (const { correctsId, quantity } of standing) {
    if (correctsId) left.set(correctsId, left.get(correctsId)!.plus(quantity));
  }
  return parts.flatMap(({ line, quantity: wanted }) => {
    let missing = wanted;
    return receipts.flatMap(({ id, productId, purchaseLineId, ownCost, unitCost }) => {
      if (purchaseLineId !== line.id) return [];
      const quantity = Decimal.min(missing, left.get(id)!);
      missing = missing.minus(quantity);
      return quantity.isZero()
        ? []
        : { productId, quantity: quantity.negated(), unitCost: ownCost ?? unitCost, purchaseLineId, correctsId: id };
    });
  });
}

@Injectable()
export class SupplierReturnsService {
  constructor(
    private readonly database: Database,
    private readonly locations: LocationsService,
    private readonly stock: StockWriter,
    private readonly corrections: CorrectionsService,
    private readonly orders: PurchaseOrdersService,
    private readonly returns: SupplierReturnsRepository,
  ) {}

  async list(orderId: number, query: PageQuery): Promise<SupplierReturnPage> {
    await this.orders.get(orderId);
    return this.returns.listOfOrder(orderId, query);
  }

  get(orderId: number, id: number): Promise<SupplierReturnDto> {
    return this.returns.get(id, { purchaseOrderId: orderId });
  }

  create(orderId: number, input: CreateSupplierReturnDto): Promise<SupplierReturnDto> {
    const { reason } = input;
    return this.database.transaction(async () => {
      const order = await this.orders.lockForEdit(orderId);
      const parts = takeParts(order.lines, input.lines, { remaining: kept, verb: 'return' });
      const locationId = await (input.locationId
        ? this.locations.resolve(input.locationId)
        : this.locations.resolveOrDefault(order.locationId));
      const lines = parts.map(({ line, quantity }) => ({ lineId: line.id, quantity }));
      const sent = await this.returns.insert({ purchaseOrderId: orderId, locationId, reason, lines });
      await this.orders.noteGoods(order, 'returned', lines, { returnId: sent.id });

      const goods = takeFromReceipts(parts, await this.corrections.movementsOfPurchase(orderId));
      await this.corrections.lockUndeleted(goods);
      const cause = {
        kind: 'supplier_return',
        causeType: 'purchase_order',
        causeId: orderId,
        documentId: sent.id,
        reason,
      } as const;
      await this.stock.correct(goods.map((each) => ({ ...each, locationId, ...cause })));
      return sent;
    });
  }

  void(orderId: number, id: number, { reason }: VoidDto): Promise<SupplierReturnDto> {
    return this.database.transaction(async () => {
      const [order, sent] = await this.orders.lockWith(orderId, () => this.get(orderId, id));
      assertNotVoided(sent, `Return ${id}`);
      await this.returns.update(id, { voidedAt: new Date(), voidReason: reason });
      await this.orders.noteGoods(order, 'return_voided', negated(sent.lines), { returnId: id });
      const standing = await this.corrections.movementsOfPurchase(orderId);
      await this.corrections.undo(
        standing.filter(({ kind, documentId }) => kind === 'supplier_return' && documentId === id),
        reason,
      );
      return this.returns.get(id);
    });
  }
}
