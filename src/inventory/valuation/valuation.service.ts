import { Injectable } from '@nestjs/common';
import { type Rows, transformed } from '../../platform/database/bulk-reader.js';
import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal, MAX_PLACES } from '../../platform/numbers/decimal.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import type { LedgerRow } from './ledger-row.js';
import { LedgerRepository } from './ledger.repository.js';
import { replay, type Replay } from './replay.js';
import { StockValuesRepository } from './stock-values.repository.js';

export const VALUATION_METHODS = ['fifo', 'average'] as const;

export type ValuationMethod = (typeof VALUATION_METHODS)[number];

export interface ValuationScope {
  method?: ValuationMethod;
  asOf?: Date;
  productId?: number;
  locationId?: number;
}

export interface ProductValue {
  productId: number;
  sku: string;
  quantity: Decimal;
  value: Decimal;
}

export interface ValueMismatch {
  productId: number;
  figure: 'fifoValue' | 'averageValue';
  stored: Decimal;
  recomputed: Decimal;
}

/** The writer takes returns back at a cost of four places, so its average may be this far from the replay's. */
const AVERAGE_COST_TOLERANCE = Decimal.of('0.001');

/** What stock is worth. */
@Injectable()
export class ValuationService {
  constructor(
    private readonly store: StoreSettingsService,
    private readonly ledger: LedgerRepository,
    private readonly values: StockValuesRepository,
  ) {}

  /** Each product that has had stock, or the one that was asked for. */
  valuesOf(scope: ValuationScope): Rows<ProductValue> {
    const { asOf, productId, locationId } = scope;
    const productIds = productId === undefined ? undefined : [productId];
    const rows = this.ledger.inSnapshot({ asOf, locationId, productIds, trackedOnly: true });
    return async (consume) => {
      const currency = await this.store.currency();
      return transformed(rows, async function* (batches) {
        for await (const finished of replay(batches)) yield finished.flatMap((each) => valueOf(each, scope, currency));
      })(consume);
    };
  }

  /**
   * Replays locked products after a correction, and corrects the cost of what was sold from movement `sinceId` on.
   * Returns their average costs. Throws an `OverdrawnError` if goods that were undone had been needed.
   */
  async recost(productIds: number[], sinceId: number): Promise<Map<number, Decimal>> {
    const linesOf = new Map(productIds.map((id) => [id, new Set<number>()]));
    const noteLine = ({ productId }: Replay, { id, orderLineId }: LedgerRow): void => {
      if (orderLineId !== null && id! >= sinceId) linesOf.get(productId)!.add(orderLineId);
    };
    const averageCosts = new Map<number, Decimal>();
    for await (const finished of replay(this.ledger.inTransaction({ productIds, fromStart: true }), noteLine)) {
      for (const { productId, costing } of finished) {
        averageCosts.set(productId, costing.averageCost);
        const costs = [...linesOf.get(productId)!].map((lineId) => ({ lineId, cost: costing.costOfLine(lineId) }));
        if (costs.length > 0) await this.values.correctLineCosts(productId, costs);
      }
    }
    return averageCosts;
  }

  /** Replays the whole ledger, and compares it with the stored values and with the writer's average costs. */
  findMismatches(limit: number): Promise<ValueMismatch[]> {
    const mismatches: ValueMismatch[] = [];
    const compare = (mismatch: ValueMismatch, tolerance = Decimal.ZERO): void => {
      const [stored, recomputed] = [mismatch.stored.round(MAX_PLACES), mismatch.recomputed.round(MAX_PLACES)];
      const isOff = mismatch.stored.minus(mismatch.recomputed).abs().round(MAX_PLACES).exceeds(tolerance);
      if (isOff && mismatches.length < limit) mismatches.push({ ...mismatch, stored, recomputed });
    };
    const checkStored = (product: Replay): void => {
      if (product.lastId !== product.header.stored?.movementId) return;
      const { productId, storedHolding, holding } = product;
      for (const figure of ['fifoValue', 'averageValue'] as const) {
        compare({ productId, figure, stored: storedHolding![figure], recomputed: holding[figure] });
      }
    };

    return this.ledger.inSnapshot({ fromStart: true })(async (batches) => {
      for await (const finished of replay(batches, checkStored)) {
        for (const { productId, header, holding } of finished) {
          const { quantity, averageValue: recomputed } = holding;
          const stored = quantity.times(Decimal.of(header.averageCost));
          compare({ productId, figure: 'averageValue', stored, recomputed }, quantity.times(AVERAGE_COST_TOLERANCE));
        }
      }
      return mismatches;
    });
  }
}

function valueOf(product: Replay, scope: ValuationScope, currency: Currency): ProductValue | [] {
  const { productId, header, holding, lastId } = product;
  const isByLocation = scope.locationId !== undefined;
  const hasHadStock = (lastId !== null || header.stored !== null) && (!isByLocation || header.here !== null);
  if (!hasHadStock && scope.productId === undefined) return [];

  const { sku } = header;
  const value = currency.round(scope.method === 'average' ? holding.averageValue : holding.fifoValue);
  if (!isByLocation || holding.quantity.isZero()) return { productId, sku, quantity: holding.quantity, value };

  // A share is the difference of two rounded running totals, so the locations add up to the product.
  const upTo = (units: Decimal): Decimal => currency.round(value.times(units).dividedBy(holding.quantity));
  const [quantity, before] = [Decimal.of(header.here ?? 0), Decimal.of(header.before ?? 0)];
  return { productId, sku, quantity, value: upTo(before.plus(quantity)).minus(upTo(before)) };
}
