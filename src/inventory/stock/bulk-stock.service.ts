import { Injectable } from '@nestjs/common';
import type { RowSource } from '../../platform/database/sql.js';
import { RequestContext } from '../../platform/request-context.js';
import { BulkStockRepository } from './bulk-stock.repository.js';
import type { StockChange } from './stock-change.js';
import { StockEvents } from './stock-events.service.js';
import { namingLots, StockWriter } from './stock-writer.service.js';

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
    private readonly writer: StockWriter,
    private readonly events: StockEvents,
    private readonly bulk: BulkStockRepository,
  ) {}

  /** For products that the import has locked or has just inserted. */
  async bookImport({ changes, lotChanges, moved, notLowBefore }: ImportedStock): Promise<void> {
    for (const [locationId, rows] of changes) await this.bulk.book(rows, locationId, this.context.actor);
    for await (const batch of lotChanges) {
      const counts = batch.map((change) => ({ ...change, kind: 'import', isCount: true }) as const);
      await this.writer.write(counts, (sheet) => sheet.import(counts), { isPartOfBulk: true, ...namingLots(counts) });
    }
    await this.writer.refreshInBulk((afterId, limit) => this.bulk.findAwaited(moved, afterId, limit));
    await this.events.recordBulk(moved, notLowBefore);
  }
}
