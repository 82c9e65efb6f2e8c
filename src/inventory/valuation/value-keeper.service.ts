import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { LedgerRepository } from './ledger.repository.js';
import { replay } from './replay.js';
import { StockValuesRepository } from './stock-values.repository.js';
import type { StockValue } from './valuation.entity.js';

const PAUSE_MS = 2_000;
const PRODUCTS_TO_CHECK = 2_000;
const PRODUCTS_TO_REPLAY = 100;
/** Beyond this, all products are checked. It is far more than orders can change in one pause. */
const MAX_CHANGED = 100_000;

/**
 * Stores the values of products that have moved, in the background, so that no sale waits for it. A valuation replays
 * what is not stored yet, so this decides only how fast that is, and never what it answers.
 */
@Injectable()
export class ValueKeeper {
  private readonly changed = new Set<number>();
  /** How far a check of all products has come, if one is under way. */
  private checkedUpTo: number | undefined;
  private needsFullCheck = true;

  constructor(
    private readonly database: Database,
    changes: ChangeLog,
    jobs: Jobs,
    private readonly ledger: LedgerRepository,
    private readonly values: StockValuesRepository,
  ) {
    changes.subscribe((subject) => this.notice(subject));
    jobs.repeat(ValueKeeper.name, PAUSE_MS, () => this.step());
  }

  private notice(subject: string): void {
    if (this.needsFullCheck || (subject !== '*' && !subject.startsWith('product:'))) return;
    if (subject.endsWith('*') || this.changed.size === MAX_CHANGED) this.needsFullCheck = true;
    else this.changed.add(Number(subject.slice('product:'.length)));
  }

  /** Answers whether there is more to do at once. */
  private async step(): Promise<boolean> {
    const productIds = await this.nextProducts();
    try {
      const outdated = productIds.length > 0 ? await this.values.findOutdated(productIds) : [];
      while (outdated.length > 0) await this.store(outdated.splice(0, PRODUCTS_TO_REPLAY));
    } catch (error) {
      this.needsFullCheck = true;
      throw error;
    }
    return productIds.length === PRODUCTS_TO_CHECK;
  }

  private async nextProducts(): Promise<number[]> {
    if (this.checkedUpTo === undefined) {
      if (!this.needsFullCheck) return this.takeChanged();
      this.changed.clear();
      [this.needsFullCheck, this.checkedUpTo] = [false, 0];
    }
    const ids = await this.values.listProductIds(this.checkedUpTo, PRODUCTS_TO_CHECK);
    this.checkedUpTo = ids.length === PRODUCTS_TO_CHECK ? ids.at(-1) : undefined;
    return ids;
  }

  private takeChanged(): number[] {
    const ids = [...this.changed].slice(0, PRODUCTS_TO_CHECK);
    for (const id of ids) this.changed.delete(id);
    return ids;
  }

  private store(productIds: number[]): Promise<void> {
    return this.database.transaction(async () => {
      const values: Omit<StockValue, 'movedAt'>[] = [];
      for await (const finished of replay(this.ledger.inTransaction({ productIds }))) {
        for (const { productId, lastId: movementId, holding, costing } of finished) {
          if (movementId !== null) values.push({ productId, movementId, ...holding, state: costing.state });
        }
      }
      await this.values.save(values);
    });
  }
}
