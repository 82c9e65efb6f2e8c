import { Injectable } from '@nestjs/common';
import { CatalogueService } from '../../catalogue/products/catalogue.service.js';
import { LocationsService } from '../../inventory/locations/locations.service.js';
import { CorrectionsService } from '../../inventory/stock/corrections.service.js';
import { StockWriter } from '../../inventory/stock/stock-writer.service.js';
import { Database } from '../../platform/database/database.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { negated, takeParts } from '../../store/line-parts.js';
import { assertNotVoided, type VoidDto } from '../../store/void.dto.js';
import { kept } from './purchase-order-status.js';
import { PurchaseOrdersService } from './purchase-orders.service.js';
import { takeFromReceipts } from './returned-goods.js';
import type { CreateSupplierReturnDto, SupplierReturnDto, SupplierReturnPage } from './supplier-return.dto.js';
import { SupplierReturnsRepository } from './supplier-returns.repository.js';

@Injectable()
export class SupplierReturnsService {
  constructor(
    private readonly database: Database,
    private readonly locations: LocationsService,
    private readonly catalogue: CatalogueService,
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
      const lines = parts.map(({ line, ...part }) => ({ lineId: line.id, ...part }));
      const sent = await this.returns.insert({ purchaseOrderId: orderId, locationId, reason, lines });
      await this.orders.noteGoods(order, 'returned', lines, { returnId: sent.id });

      await this.catalogue.assertPartsOnStep(parts, kept);
      const products = await this.corrections.lockUndeleted(parts.map(({ line }) => line));
      const standing = await this.corrections.movementsOfPurchase(orderId);
      const goods = parts.flatMap((part) => takeFromReceipts(part, products.get(part.line.productId)!, standing));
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
