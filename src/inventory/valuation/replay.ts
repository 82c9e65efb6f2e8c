import { Decimal } from '../../platform/numbers/decimal.js';
import { Costing, type CostingState, type Holding } from './costing.js';
import type { LedgerHeader, LedgerRow } from './ledger-row.js';

/** One product's way through its movements. */
export class Replay {
  readonly costing: Costing;
  /** Of the last movement that was replayed. */
  lastId: number | null = null;

  constructor(
    readonly productId: number,
    readonly header: LedgerHeader,
    state?: CostingState,
  ) {
    this.costing = new Costing(state);
  }

  get storedHolding(): Holding | undefined {
    if (!this.header.stored) return undefined;
    const { quantity, fifoValue, averageValue } = this.header.stored;
    return {
      quantity: Decimal.of(quantity),
      fifoValue: Decimal.of(fifoValue),
      averageValue: Decimal.of(averageValue),
    };
  }

  get holding(): Holding {
    return (this.lastId === null && this.storedHolding) || this.costing.holding;
  }
}

/** Replays each product, and yields those that each batch has finished. `watch` is called after every movement. */
export async function* replay(
  batches: AsyncIterable<LedgerRow[]>,
  watch?: (product: Replay, row: LedgerRow) => void,
): AsyncGenerator<Replay[]> {
  let current: Replay | undefined;
  for await (const batch of batches) {
    const finished: Replay[] = [];
    for (const row of batch) {
      const { id, product } = row;
      if (product && current) finished.push(current);
      if (product) current = new Replay(row.productId, product, product.stored?.state ?? undefined);
      if (!current || id === null) continue;
      if (row.bearsOnValue) {
        current.costing.apply({ ...row, id, quantity: BigInt(row.quantity), unitCost: BigInt(row.unitCost) });
      }
      current.lastId = id;
      watch?.(current, row);
    }
    yield finished;
  }
  yield current ? [current] : [];
}
