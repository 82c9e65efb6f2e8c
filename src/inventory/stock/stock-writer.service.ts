import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import type { LotPartDto } from '../../store/lot-part.dto.js';
import { OverdrawnError } from '../valuation/costing.js';
import { ValuationService } from '../valuation/valuation.service.js';
import { MovementsRepository } from './movements.repository.js';
import type { OrderSheet } from './order-sheet.js';
import type { LockedProduct } from './product-stock.js';
import { type OrderLineQuantity, productIdsOf, productsOn, type StockChange, type StockPlan } from './stock-change.js';
import { StockEvents } from './stock-events.service.js';
import { ADVICE_TO_UNDO, goodsWereNeeded } from './stock-failures.js';
import type { StockSheet } from './stock-sheet.js';
import { type SheetScope, StockSheetRepository } from './stock-sheet.repository.js';

const PRODUCTS_ON_A_SHEET = 200;

export interface WriteOptions extends SheetScope {
  /** The caller records `stock.changed` and `stock.low` itself, in bulk. */
  isPartOfBulk?: boolean;
}

/** What becomes of order lines whose shipment is undone. */
export interface Reopened {
  lines: OrderLineQuantity[];
  locationId?: number;
}

/** The scope in which the lots that a body names are loaded. */
export function namingLots(named: { lots?: LotPartDto[] }[]): SheetScope {
  const lotCodes = named.flatMap(({ lots }) => lots?.map(({ code }) => code.trim()) ?? []);
  return lotCodes.length > 0 ? { lotCodes } : {};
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
    private readonly movements: MovementsRepository,
    private readonly valuation: ValuationService,
    private readonly events: StockEvents,
  ) {}

  /** Works `change` out on a sheet, gives what it has freed to waiting orders, and stores both. Returns the movements' ids. */
  async write(
    affected: { productId: number }[],
    change: (sheet: OrderSheet) => void,
    options: WriteOptions = {},
  ): Promise<number[]> {
    const sheet = await this.sheets.lock(productIdsOf(affected), options);
    if (!options.lines && !options.reservesOnly) await this.releaseLapsed(sheet);
    change(sheet);
    return this.store(sheet, options);
  }

  /** The second half of `write`, for a sheet that has been locked and changed. */
  async store(sheet: OrderSheet, options: WriteOptions = {}): Promise<number[]> {
    const stocks = [...sheet.products.values()];
    const awaited = stocks.filter((stock) => stock.backordered.value.isPositive() && stock.available.isPositive());
    if (awaited.length > 0)
      await this.sheets.loadWaiting(
        sheet,
        awaited.map(({ product }) => product.id),
      );
    const fills = awaited.length > 0 ? sheet.fillBackorders() : [];

    const { changedComponentIds } = sheet;
    if (!options.isPartOfBulk) this.events.recordQuantities(sheet);
    this.events.recordExpiries(sheet);
    this.events.recordFills(fills);
    const ids = await this.sheets.store(sheet, this.context.actor);
    if (!options.isPartOfBulk) await this.events.recordKitsOf(changedComponentIds);
    return ids;
  }

  /** Books signed changes. */
  move(changes: StockChange[]): Promise<number[]> {
    return this.write(changes, (sheet) => sheet.move(changes), namingLots(changes));
  }

  /** Returns the lots that each line has moved. */
  async transfer(lines: Omit<StockChange, 'locationId'>[], fromId: number, toId: number): Promise<LotPartDto[][]> {
    let moved: LotPartDto[][] = [];
    await this.write(lines, (sheet) => (moved = sheet.transfer(lines, fromId, toId)), namingLots(lines));
    return moved;
  }

  async moveBy(productId: number, plan: StockPlan, lots?: LotPartDto[]): Promise<void> {
    await this.write([{ productId }], (sheet) => moveByPlan(sheet, productId, plan), namingLots([{ lots }]));
  }

  /** Edits a product and then moves its stock, as one step: `stock.low` compares only the start with the end. */
  async editAndMove(productId: number, edit: () => Promise<void>, plan: StockPlan, lots?: LotPartDto[]): Promise<void> {
    const before = (await this.lockProducts([{ productId }])).get(productId)!;
    await edit();
    let changesKits = false;
    const change = (sheet: OrderSheet): void => {
      const stock = sheet.stockOf(productId);
      stock.wasLow = before.isLowStock;
      if (stock.product.tracking !== before.tracking) sheet.retrack(productId, before.tracking);
      changesKits = before.isComponent && stock.product.trackInventory !== before.trackInventory;
      moveByPlan(sheet, productId, plan);
    };
    await this.write([{ productId }], change, {
      lotCodes: before.tracking === 'none' ? undefined : [],
      ...namingLots([{ lots }]),
    });
    if (changesKits) await this.events.recordKitsOf([productId]);
  }

  /** Takes out all stock of a product that is being deleted, and sends no `stock.low` for it. */
  async writeOffDeleted(productId: number): Promise<void> {
    const cause = { kind: 'write_off', reason: 'Product deleted' } as const;
    await this.write([{ productId }], (sheet) => {
      const stock = sheet.stockOf(productId);
      stock.wasLow = true;
      sheet.move(
        stock.levels.map(({ locationId, onHand }) => ({
          productId,
          locationId,
          quantity: onHand.value.negated(),
          ...cause,
        })),
      );
    });
  }

  /** Brings the stored figures of products up to date, after a lot of theirs was blocked or has expired. */
  async refresh(productIds: number[], options: WriteOptions = {}): Promise<void> {
    await this.write(
      productIds.map((productId) => ({ productId })),
      () => undefined,
      { reservesOnly: true, ...options },
    );
  }

  /** `refresh` for more products than fit on a sheet. `next` finds them in the order of their ids. */
  async refreshInBulk(next: (afterId: number, limit: number) => Promise<number[]>): Promise<void> {
    for (
      let ids = await next(0, PRODUCTS_ON_A_SHEET);
      ids.length > 0;
      ids = await next(ids.at(-1)!, PRODUCTS_ON_A_SHEET)
    )
      await this.refresh(ids, { isPartOfBulk: true });
  }

  /** Keeps these products and their stock as they are until the commit. Returns those that exist. */
  async lockProducts(affected: { productId: number }[]): Promise<Map<number, LockedProduct>> {
    return new Map((await this.sheets.lockProducts(productIdsOf(affected))).map((product) => [product.id, product]));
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
  async correct(changes: StockChange[], { lines, locationId }: Reopened = { lines: [] }): Promise<number[]> {
    const skus = new Map<number, string>();
    const change = (sheet: OrderSheet): void => {
      sheet.move(changes, changes.some(({ kind }) => kind === 'reversal') ? ADVICE_TO_UNDO : undefined);
      sheet.reserveAgain(lines, locationId);
      for (const { product } of sheet.products.values()) skus.set(product.id, product.sku);
    };
    const ids = await this.write([...changes, ...productsOn(lines)], change, { lines, ...namingLots(changes) });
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

  private async releaseLapsed(sheet: OrderSheet): Promise<void> {
    const bound = [...sheet.products.values()].filter(
      ({ hasLots, levels }) =>
        hasLots &&
        levels.some(({ uncovered }) => uncovered.isPositive()) &&
        levels.some(({ available }) => available.isPositive()),
    );
    if (bound.length > 0)
      sheet.releaseLapsed(
        await this.sheets.loadMovable(
          sheet,
          bound.map(({ product }) => product.id),
        ),
      );
  }
}

function moveByPlan(sheet: StockSheet, productId: number, plan: StockPlan): void {
  sheet.move(plan(sheet.stockOf(productId)).map((change) => ({ ...change, productId })));
}
