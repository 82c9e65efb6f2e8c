import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import type { RowSource } from '../../platform/database/sql.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { BulkStockRepository } from './bulk-stock.repository.js';
import type { Quantities } from './kit-stock.js';
import type { Fill } from './order-sheet.js';
import { ProductStock } from './product-stock.js';
import { productIdsOf } from './stock-change.js';
import type { StockSheet } from './stock-sheet.js';

/** Records what a sheet has changed, which also drops those products from the caches. */
@Injectable()
export class StockEvents {
  constructor(
    private readonly changes: ChangeLog,
    private readonly bulk: BulkStockRepository,
  ) {}

  recordStocks(stocks: Iterable<ProductStock>): void {
    for (const stock of stocks) {
      const { id: productId, sku, reorderLevel } = stock.product;
      const { hasUnrecordedChange, hasRunLow } = stock;
      if (hasUnrecordedChange) this.recordChanged(stock.product, stock);
      if (hasRunLow) {
        const data = { productId, sku, quantityAvailable: stock.available, reorderLevel };
        this.changes.recordEvent('stock.low', data, `product:${productId}`);
      }
      if (hasUnrecordedChange || hasRunLow) stock.markRecorded();
    }
  }

  recordChanged({ id, sku }: { id: number; sku: string }, stock: Quantities & { unsellable: Decimal }): void {
    const data = {
      productId: id,
      sku,
      quantityInStock: stock.onHand,
      quantityReserved: stock.reserved,
      quantityAvailable: stock.available,
      quantityUnsellable: stock.unsellable,
    };
    this.changes.recordEvent('stock.changed', data, `product:${id}`);
  }

  recordQuantities({ products, entries }: StockSheet): void {
    this.recordStocks(products.values());

    // A count that was corrected by hand is part of the product's history. Other movements belong to their documents.
    const adjusted = entries.filter(
      ({ kind, documentId }) => kind === 'adjustment' || (kind === 'reversal' && !documentId),
    );
    for (const productId of productIdsOf(adjusted)) {
      const { onHand, levels } = products.get(productId)!;
      const before = onHand.minus(Decimal.sum(levels.map((level) => level.onHand.change)));
      this.changes.note('product', productId, 'updated', {
        before: { quantityInStock: before },
        after: { quantityInStock: onHand },
      });
    }
  }

  recordExpiries({ products }: StockSheet): void {
    for (const {
      product: { id: productId },
      lots,
    } of products.values()) {
      for (const { stored, isExpired, code, expiresOn, onHand } of lots.values()) {
        if (!stored || stored.isExpired || !isExpired || onHand.isZero()) continue;
        this.changes.record(
          'lot.expired',
          { id: stored.id, productId, code, expiresOn, onHand },
          { subject: `product:${productId}` },
        );
      }
    }
  }

  recordFills(fills: Fill[]): void {
    for (const { backorder, quantity } of fills) {
      const { orderId, orderLineId: lineId, productId, quantity: quantityWaiting } = backorder;
      const versions = {
        before: { [`lines.${lineId}.waiting`]: quantityWaiting.plus(quantity) },
        after: { [`lines.${lineId}.waiting`]: quantityWaiting },
      };
      this.changes.record(
        'order.backorder_filled',
        { id: orderId, lineId, productId, quantity, quantityWaiting },
        versions,
      );
    }
  }

  /** Call it once the components' stock has been stored. */
  async recordKitsOf(componentIds: number[]): Promise<void> {
    if (componentIds.length === 0) return;
    for (const data of await this.bulk.readKitEvents(componentIds))
      this.changes.recordEvent('stock.changed', data, `product:${data.productId}`);
  }

  /** `moved` selects the `product_id` of all that have changed, and `notLowBefore` the ids of those that were not low. */
  async recordBulk(moved: RowSource, notLowBefore: RowSource): Promise<void> {
    await this.changes.recordBulk('stock.changed', this.bulk.changedEvents(moved), 'product');
    await this.changes.recordBulk('stock.low', this.bulk.lowEvents(notLowBefore), 'product');
  }
}
