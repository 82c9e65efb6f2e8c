import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import type { RowSource } from '../../platform/database/sql.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { BulkStockRepository } from './bulk-stock.repository.js';
import type { ProductStock } from './product-stock.js';
import type { OrderLineQuantity, StockChange, StockSheet } from './stock-sheet.js';
import { StockSheetRepository } from './stock-sheet.repository.js';

const productIdsOf = (affected: { productId: number }[]): number[] => [
  ...new Set(affected.map(({ productId }) => productId)),
];

/** Changes that depend on a product's stock as it stands under the lock. */
export type StockPlan = (stock: ProductStock) => Omit<StockChange, 'productId'>[];

/**
 * The one way to change stock. Every method locks its products, checks the rules, writes the ledger and records the
 * events. It needs an open transaction, and is best called late in it: other orders wait for these locks.
 */
@Injectable()
export class StockWriter {
  constructor(
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly sheets: StockSheetRepository,
    private readonly bulk: BulkStockRepository,
  ) {}

  /** Books signed changes, and returns the ids of their movements. */
  move(changes: StockChange[]): Promise<number[]> {
    return this.write(changes, [], (sheet) => sheet.move(changes));
  }

  async moveBy(productId: number, plan: StockPlan, wasLow?: boolean): Promise<void> {
    await this.write([{ productId }], [], (sheet) => {
      const stock = sheet.stockOf(productId);
      stock.wasLow = wasLow ?? stock.wasLow;
      sheet.move(plan(stock).map((change) => ({ ...change, productId })));
    });
  }

  /** Edits a product and then moves its stock, as one step: `stock.low` compares only the start with the end. */
  async editAndMove(productId: number, edit: () => Promise<void>, plan: StockPlan): Promise<void> {
    const { wasLow } = (await this.sheets.lock([productId], [])).stockOf(productId);
    await edit();
    await this.moveBy(productId, plan, wasLow);
  }

  /** Takes out all stock of a product that is being deleted, and sends no `stock.low` for it. */
  writeOffDeleted(productId: number): Promise<void> {
    const cause = { kind: 'write_off', reason: 'Product deleted' } as const;
    const plan: StockPlan = ({ levels }) =>
      levels.map(({ locationId, onHand }) => ({ locationId, quantity: onHand.value.negated(), ...cause }));
    return this.moveBy(productId, plan, true);
  }

  /** Keeps these products and their stock as they are until the commit. Returns the ids of those that exist. */
  async lockProducts(affected: { productId: number }[]): Promise<Set<number>> {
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

  /** Returns what the goods had cost, for each line that took stock. */
  async ship(lines: OrderLineQuantity[], orderId: number): Promise<Map<number, Decimal>> {
    const costs = new Map<number, Decimal>();
    await this.write(lines, lines, (sheet) => {
      sheet.ship(lines, orderId);
      for (const { orderLineId, quantity, unitCost } of sheet.entries) {
        costs.set(orderLineId!, (costs.get(orderLineId!) ?? Decimal.ZERO).minus(quantity.times(unitCost)));
      }
    });
    return costs;
  }

  /**
   * Books an import. For each location, `changes` selects `product_id`, `quantity` and `is_opening` for products that
   * the import has locked or has just inserted. An opening quantity is already in its product's totals: writing a new
   * row twice would double the work on its indexes. `moved` selects the `product_id` of all these products, and
   * `notLowBefore` the ids of the changed products that were not low.
   */
  async bookImport(changes: Map<number, RowSource>, moved: RowSource, notLowBefore: RowSource): Promise<void> {
    for (const [locationId, rows] of changes) await this.bulk.book(rows, locationId, this.context.actor);
    await this.changes.recordBulk('stock.changed', this.bulk.changedEvents(moved), 'product');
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
    for (const stock of sheet.products.values()) this.recordEvents(stock);
    this.noteAdjustments(sheet);
    return this.sheets.store(sheet, this.context.actor);
  }

  /** A count that was corrected by hand is part of the product's history. Other movements belong to their documents. */
  private noteAdjustments(sheet: StockSheet): void {
    const adjusted = sheet.entries.filter(({ kind }) => kind === 'adjustment');
    for (const productId of productIdsOf(adjusted)) {
      const { onHand, levels } = sheet.stockOf(productId);
      const before = onHand.minus(Decimal.sum(levels.map((level) => level.onHand.change)));
      this.changes.note('product', productId, 'updated', {
        before: { quantityInStock: before },
        after: { quantityInStock: onHand },
      });
    }
  }

  private recordEvents({ product, onHand, reserved, hasChanged, hasRunLow }: ProductStock): void {
    const { id: productId, sku, reorderLevel } = product;
    const subject = `product:${productId}`;
    const quantityAvailable = onHand.minus(reserved);
    const quantities = { quantityInStock: onHand, quantityReserved: reserved, quantityAvailable };
    if (hasChanged) this.changes.recordEvent('stock.changed', { productId, sku, ...quantities }, subject);
    if (hasRunLow) this.changes.recordEvent('stock.low', { productId, sku, quantityAvailable, reorderLevel }, subject);
  }
}
