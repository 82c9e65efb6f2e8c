import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../platform/changes/change-log.js';
import type { RowSource } from '../platform/database/sql.js';
import type { Decimal } from '../platform/numbers/decimal.js';
import { currentActor } from '../platform/scope.js';
import { BulkStockRepository } from './bulk-stock.repository.js';
import type { ProductStock } from './product-stock.js';
import { StockSheetRepository } from './stock-sheet.repository.js';
import type { OrderLineQuantity, StockChange, StockSheet } from './stock-sheet.js';

const productIdsOf = (affected: { productId: number }[]): number[] => [
  ...new Set(affected.map(({ productId }) => productId)),
];

interface LowProduct {
  id: number;
  sku: string;
  quantityAvailable: Decimal;
  reorderLevel: Decimal;
}

/**
 * The one way to change stock. Every method locks its products, checks the rules, writes the ledger and records the
 * events. It needs an open transaction, and is best called late in it: other orders wait for these locks.
 */
@Injectable()
export class StockWriter {
  constructor(
    private readonly changes: ChangeLog,
    private readonly sheets: StockSheetRepository,
    private readonly bulk: BulkStockRepository,
  ) {}

  /** Books signed changes, and returns the ids of their movements. */
  move(changes: StockChange[]): Promise<number[]> {
    return this.write(changes, [], (sheet) => sheet.move(changes));
  }

  /** Books changes that depend on the product's stock as it stands under the lock. */
  async moveBy(productId: number, plan: (stock: ProductStock) => Omit<StockChange, 'productId'>[]): Promise<void> {
    await this.write([{ productId }], [], (sheet) =>
      sheet.move(plan(sheet.stockOf(productId)).map((change) => ({ ...change, productId }))),
    );
  }

  /** Keeps these products and their stock as they are until the commit. Returns the ids of those that exist. */
  async holdStill(affected: { productId: number }[]): Promise<Set<number>> {
    const sheet = await this.sheets.lock(productIdsOf(affected), []);
    return new Set(sheet.products.keys());
  }

  /** Reserves `lines`, after freeing what `replaced` had, so that an edited order can use its own stock. */
  async reserve(lines: OrderLineQuantity[], locationId?: number, replaced: OrderLineQuantity[] = []): Promise<void> {
    this.sheets.queueFor(productIdsOf([...lines, ...replaced]));
    await this.write([...lines, ...replaced], replaced, (sheet) => {
      sheet.assertOrderable(lines, replaced);
      sheet.releaseAll();
      sheet.reserve(lines, locationId);
    });
  }

  async release(lines: OrderLineQuantity[]): Promise<void> {
    await this.write(lines, lines, (sheet) => sheet.releaseAll());
  }

  async ship(lines: OrderLineQuantity[], orderId: number): Promise<void> {
    await this.write(lines, lines, (sheet) => sheet.ship(lines, orderId));
  }

  /**
   * Books an import. `changes` selects `product_id`, `quantity` and `is_opening` for products that the import has
   * locked or has just inserted. An opening quantity is already in its product's totals: writing a new row twice would
   * double the work on its indexes. `notLowBefore` selects the ids of the changed products that were not low.
   */
  async bookImport(changes: RowSource, notLowBefore: RowSource, locationId: number): Promise<void> {
    await this.bulk.book(changes, locationId, currentActor());
    await this.changes.recordBulk('stock.changed', this.bulk.changedEvents(changes), 'product');
    await this.changes.recordBulk('stock.low', this.bulk.lowEvents(notLowBefore), 'product');
  }

  private async write(
    affected: { productId: number }[],
    reservingLines: { id: number }[],
    change: (sheet: StockSheet) => void,
  ): Promise<number[]> {
    const sheet = await this.sheets.lock(
      productIdsOf(affected),
      reservingLines.map(({ id }) => id),
    );
    change(sheet);
    for (const stock of sheet.products.values()) if (stock.hasChanged) this.recordEvents(stock);
    return this.sheets.store(sheet, currentActor());
  }

  private recordEvents({ product, onHand, reserved, hasRunLow }: ProductStock): void {
    const { id: productId, sku, reorderLevel } = product;
    const quantityAvailable = onHand.minus(reserved);
    const data = { productId, sku, quantityInStock: onHand, quantityReserved: reserved, quantityAvailable };
    this.changes.record('stock.changed', data, `product:${productId}`);
    if (hasRunLow) this.recordLowStock({ id: productId, sku, quantityAvailable, reorderLevel });
  }

  recordLowStock({ id, sku, quantityAvailable, reorderLevel }: LowProduct): void {
    this.changes.record('stock.low', { productId: id, sku, quantityAvailable, reorderLevel }, `product:${id}`);
  }
}
