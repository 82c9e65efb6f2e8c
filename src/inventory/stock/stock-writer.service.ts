import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import type { RowSource } from '../../platform/database/sql.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { OverdrawnError } from '../valuation/costing.js';
import { ValuationService } from '../valuation/valuation.service.js';
import { BulkStockRepository } from './bulk-stock.repository.js';
import { MovementsRepository } from './movements.repository.js';
import type { LockedProduct, ProductStock } from './product-stock.js';
import { SellabilityRepository } from './sellability.repository.js';
import { type OrderLineQuantity, productIdsOf, type StockChange, type StockPlan } from './stock-change.js';
import { ADVICE_TO_RESERVE_AGAIN, ADVICE_TO_UNDO, goodsWereNeeded, locationIsReserved } from './stock-failures.js';
import type { StockSheet } from './stock-sheet.js';
import { StockSheetRepository } from './stock-sheet.repository.js';

interface WriteOptions {
  /** The order lines whose reservations the change needs. */
  lines?: { id: number }[];
  mayAddLevels?: boolean;
}

/** What becomes of order lines whose shipment is undone. */
export interface Reopened {
  lines: OrderLineQuantity[];
  locationId?: number;
}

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
    private readonly sellability: SellabilityRepository,
    private readonly movements: MovementsRepository,
    private readonly valuation: ValuationService,
  ) {}

  /** Books signed changes, and returns the ids of their movements. */
  move(changes: StockChange[]): Promise<number[]> {
    return this.write(changes, (sheet) => sheet.move(changes));
  }

  async moveBy(productId: number, plan: StockPlan, wasLow?: boolean): Promise<void> {
    await this.write([{ productId }], (sheet) => {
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

  /** Keeps these products and their stock as they are until the commit. Returns those that exist. */
  async lockProducts(affected: { productId: number }[]): Promise<Map<number, LockedProduct>> {
    const sheet = await this.sheets.lock(productIdsOf(affected), []);
    return new Map([...sheet.products].map(([id, { product }]) => [id, product]));
  }

  /** Reserves `lines`, after freeing what `replaced` had, so that an edited order can use its own stock. */
  async reserve(lines: OrderLineQuantity[], locationId?: number, replaced: OrderLineQuantity[] = []): Promise<void> {
    this.sheets.queueFor(productIdsOf([...lines, ...replaced]));
    const change = (sheet: StockSheet): void => {
      sheet.assertOrderable(lines, replaced);
      sheet.releaseAll();
      sheet.reserve(lines, locationId);
    };
    await this.write([...lines, ...replaced], change, { lines: replaced, mayAddLevels: false });
  }

  async release(lines: OrderLineQuantity[]): Promise<void> {
    await this.write(lines, (sheet) => sheet.releaseAll(), { lines });
  }

  /** Returns what the goods had cost, for each line that took stock. */
  async ship(lines: OrderLineQuantity[], orderId: number, shipmentId: number): Promise<Map<number, Decimal>> {
    const costs = new Map<number, Decimal>();
    const change = (sheet: StockSheet): void => {
      sheet.ship(lines, { kind: 'shipment', causeType: 'order', causeId: orderId, documentId: shipmentId });
      for (const { orderLineId, quantity, unitCost } of sheet.entries) {
        costs.set(orderLineId!, (costs.get(orderLineId!) ?? Decimal.ZERO).minus(quantity.times(unitCost)));
      }
    };
    await this.write(lines, change, { lines, mayAddLevels: false });
    return costs;
  }

  /** Returns the id of its movement. */
  async revalue(productId: number, unitCost: Decimal, reason?: string | null): Promise<number> {
    const [id] = await this.write([{ productId }], (sheet) => {
      const before = { averageCost: sheet.stockOf(productId).outgoingCost };
      sheet.revalue(productId, unitCost, reason);
      this.changes.note('product', productId, 'revalued', { before, after: { averageCost: unitCost } });
    });
    return id!;
  }

  /**
   * Books changes that each name the movement which they correct, and works the costs out again from the ledger.
   * Returns the ids of their movements.
   */
  async correct(changes: StockChange[], reopened: Reopened = { lines: [] }): Promise<number[]> {
    const { lines, locationId } = reopened;
    const skus = new Map<number, string>();
    const change = (sheet: StockSheet): void => {
      sheet.move(changes, changes.some(({ kind }) => kind === 'reversal') ? ADVICE_TO_UNDO : undefined);
      sheet.reserve(lines, locationId, ADVICE_TO_RESERVE_AGAIN);
      for (const { product } of sheet.products.values()) skus.set(product.id, product.sku);
    };
    const ids = await this.write([...changes, ...lines], change, { lines });
    if (changes.length === 0) return ids;

    try {
      const sinceId = changes.reduce((least, { correctsId }) => Math.min(least, correctsId!), Infinity);
      await this.sheets.setAverageCosts(await this.valuation.recost(productIdsOf(changes), sinceId));
      return ids;
    } catch (error) {
      if (!(error instanceof OverdrawnError)) throw error;
      const needing = await this.movements.get(error.movementId);
      throw goodsWereNeeded(needing, skus.get(needing.productId)!);
    }
  }

  /** Follows a location whose `isSellable` has just been written. All other writes of stock wait for the commit. */
  async applySellability(locationId: number, isSellable: boolean): Promise<void> {
    const { sellability } = this;
    await sellability.lockAllStock(locationId);
    const claims = await sellability.findClaims(locationId);
    const sheet = await this.sheets.lock(
      productIdsOf(claims),
      claims.map(({ id }) => id),
    );
    const stuck = claims.filter((claim) => claim.isBound || !sheet.reserveElsewhere(claim, locationId));
    if (stuck.length > 0) {
      throw locationIsReserved(
        locationId,
        stuck.map((claim) => ({ ...claim, sku: sheet.stockOf(claim.productId).product.sku })),
      );
    }
    await this.sheets.store(sheet, this.context.actor);
    await sellability.updateTotals(isSellable);
    await this.recordBulkEvents(sellability.affected, sellability.notLowBefore);
  }

  /**
   * Books an import. For each location, `changes` selects `product_id`, `quantity` and `is_opening` for products that
   * the import has locked or has just inserted. An opening quantity is already in its product's totals: writing a new
   * row twice would double the work on its indexes. `moved` selects the `product_id` of all these products, and
   * `notLowBefore` the ids of the changed products that were not low.
   */
  async bookImport(changes: Map<number, RowSource>, moved: RowSource, notLowBefore: RowSource): Promise<void> {
    for (const [locationId, rows] of changes) await this.bulk.book(rows, locationId, this.context.actor);
    await this.recordBulkEvents(moved, notLowBefore);
  }

  private async recordBulkEvents(moved: RowSource, notLowBefore: RowSource): Promise<void> {
    await this.changes.recordBulk('stock.changed', this.bulk.changedEvents(moved), 'product');
    await this.changes.recordBulk('stock.low', this.bulk.lowEvents(notLowBefore), 'product');
  }

  private async write(
    affected: { productId: number }[],
    change: (sheet: StockSheet) => void,
    { lines = [], mayAddLevels }: WriteOptions = {},
  ): Promise<number[]> {
    const sheet = await this.sheets.lock(
      productIdsOf(affected),
      lines.map(({ id }) => id),
      mayAddLevels,
    );
    change(sheet);
    for (const stock of sheet.products.values()) this.recordEvents(stock);
    this.noteAdjustments(sheet);
    return this.sheets.store(sheet, this.context.actor);
  }

  /** A count that was corrected by hand is part of the product's history. Other movements belong to their documents. */
  private noteAdjustments(sheet: StockSheet): void {
    const adjusted = sheet.entries.filter(
      ({ kind, documentId }) => kind === 'adjustment' || (kind === 'reversal' && !documentId),
    );
    for (const productId of productIdsOf(adjusted)) {
      const { onHand, levels } = sheet.stockOf(productId);
      const before = onHand.minus(Decimal.sum(levels.map((level) => level.onHand.change)));
      this.changes.note('product', productId, 'updated', {
        before: { quantityInStock: before },
        after: { quantityInStock: onHand },
      });
    }
  }

  private recordEvents(stock: ProductStock): void {
    const { product, onHand, reserved, hasChanged, hasRunLow } = stock;
    const { id: productId, sku, reorderLevel } = product;
    const subject = `product:${productId}`;
    const quantityAvailable = stock.available;
    const quantities = {
      quantityInStock: onHand,
      quantityReserved: reserved,
      quantityAvailable,
      quantityUnsellable: stock.unsellable,
    };
    if (hasChanged) this.changes.recordEvent('stock.changed', { productId, sku, ...quantities }, subject);
    if (hasRunLow) this.changes.recordEvent('stock.low', { productId, sku, quantityAvailable, reorderLevel }, subject);
  }
}
