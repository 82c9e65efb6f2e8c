import { Injectable } from '@nestjs/common';
import type { RowSource } from '../../platform/database/sql.js';
import { RequestContext } from '../../platform/request-context.js';
import { LocationsService } from '../locations/locations.service.js';
import { BulkStockRepository } from './bulk-stock.repository.js';
import type { OrderSheet } from './order-sheet.js';
import { SellabilityRepository } from './sellability.repository.js';
import type { StockChange } from './stock-change.js';
import { StockEvents } from './stock-events.service.js';
import { locationIsReserved } from './stock-failures.js';
import { namingLots, StockWriter } from './stock-writer.service.js';

const PRODUCTS_ON_A_SHEET = 200;

export interface ImportedStock {
  /**
   * For each location, it selects `product_id`, `quantity` and `is_opening` for products without lots. An opening
   * quantity is already in its product's totals: writing a new row twice would double the work on its indexes.
   */
  changes: Map<number, RowSource>;
  /** The changes of products with lots, a few products at a time. */
  lotChanges: AsyncIterable<Omit<StockChange, 'kind'>[]>;
  /** Selects the `product_id` of all these products. */
  moved: RowSource;
  /** Selects the ids of the changed products that were not low. */
  notLowBefore: RowSource;
}

/** Changes the stock of more products than fit in memory: in SQL where it is plain, and else on sheets. */
@Injectable()
export class BulkStockService {
  constructor(
    private readonly context: RequestContext,
    locations: LocationsService,
    private readonly writer: StockWriter,
    private readonly events: StockEvents,
    private readonly bulk: BulkStockRepository,
    private readonly sellability: SellabilityRepository,
  ) {
    locations.onSellabilityChange((id) => this.applySellability(id));
  }

  /** For products that the import has locked or has just inserted. */
  async bookImport({ changes, lotChanges, moved, notLowBefore }: ImportedStock): Promise<void> {
    for (const [locationId, rows] of changes) await this.bulk.book(rows, locationId, this.context.actor);
    for await (const batch of lotChanges) {
      const counts = batch.map((change) => ({ ...change, kind: 'import', isCount: true }) as const);
      await this.writer.write(counts, (sheet) => sheet.import(counts), { isPartOfBulk: true, ...namingLots(counts) });
    }
    await this.refreshAll((afterId) => this.bulk.findAwaited(moved, afterId, PRODUCTS_ON_A_SHEET));
    await this.events.recordBulk(moved, notLowBefore);
  }

  /** Follows a location whose `isSellable` has just been written. All other writes of stock wait for the commit. */
  private async applySellability(locationId: number): Promise<void> {
    const { sellability } = this;
    await sellability.lockAllStock(locationId);
    const claims = await sellability.findClaims(locationId);
    const moveClaims = (sheet: OrderSheet): void => {
      const stuck = claims.filter((claim) => claim.isBound || !sheet.reserveElsewhere(claim, locationId));
      if (stuck.length === 0) return;
      throw locationIsReserved(
        locationId,
        stuck.map((claim) => ({ ...claim, sku: sheet.stockOf(claim.productId).product.sku })),
      );
    };
    await this.writer.write(claims, moveClaims, {
      lines: claims.map(({ orderLineId }) => ({ id: orderLineId })),
      isPartOfBulk: true,
    });
    await sellability.updatePlainTotals();
    await this.refreshAll((afterId) => sellability.findIntricate(afterId, PRODUCTS_ON_A_SHEET));
    await this.events.recordBulk(sellability.affected, sellability.notLowBefore);
  }

  private async refreshAll(next: (afterId: number) => Promise<number[]>): Promise<void> {
    for (let ids = await next(0); ids.length > 0; ids = await next(ids.at(-1)!))
      await this.writer.refresh(ids, { isPartOfBulk: true });
  }
}
