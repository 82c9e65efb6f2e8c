import { Decimal } from '../../platform/numbers/decimal.js';
import type { LotPartDto } from '../../store/lot-part.dto.js';
import { inPickingOrder, knownLot, type LotShare, namedLots } from './lot-choice.js';
import type { LotStock } from './lot-stock.js';
import type { ProductStock } from './product-stock.js';
import { insufficientStock, lotsHaveLapsed } from './stock-failures.js';

export interface LotPick extends LotShare {
  locationId: number;
}

/** Where a line may take goods from, and how many. */
export interface Allowance {
  locationId: number;
  quantity: Decimal;
}

/**
 * The lots to ship: those named, or else the earliest expiry first. Locations are tried in the order of `allowances`.
 * Lapsed lots are never taken.
 */
export function lotsToShip(
  stock: ProductStock,
  quantity: Decimal,
  allowances: Allowance[],
  sent?: LotPartDto[],
): LotPick[] {
  const { id: productId, sku } = stock.product;
  const left = new Map(allowances.map(({ locationId, quantity: allowed }) => [locationId, allowed]));
  const picks: LotPick[] = [];

  /** Returns what is still missing. */
  const take = (wanted: Decimal, lotsAt: (locationId: number) => LotStock[]): Decimal => {
    let missing = wanted;
    for (const locationId of left.keys()) {
      for (const lot of missing.isZero() ? [] : lotsAt(locationId)) {
        if (missing.isZero()) break;
        const taken = Decimal.min(Decimal.min(missing, left.get(locationId)!), lot.onHandAt(locationId));
        if (lot.hasLapsed || taken.isZero()) continue;
        picks.push({ locationId, lot, quantity: taken });
        left.set(locationId, left.get(locationId)!.minus(taken));
        missing = missing.minus(taken);
      }
    }
    return missing;
  };

  const parts = namedLots(stock, quantity, sent);
  for (const { code, quantity: requested } of parts ?? []) {
    const lot = knownLot(stock, code);
    if (lot.hasLapsed) throw lotsHaveLapsed(sku, [lot]);
    const missing = take(requested, () => [lot]);
    if (missing.isPositive())
      throw insufficientStock([{ productId, sku, lotCode: code, requested, available: requested.minus(missing) }]);
  }
  if (parts || take(quantity, (locationId) => inPickingOrder(stock, locationId)).isZero()) return picks;
  throw lotsHaveLapsed(
    sku,
    [...stock.lots.values()].filter((lot) => lot.hasLapsed && lot.onHand.isPositive()),
  );
}
