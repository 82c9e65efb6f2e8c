import { DEFAULT_LOCATION_ID } from '../../inventory/locations/location.entity.js';
import { namedLots } from '../../inventory/stock/lot-choice.js';
import type { StockPlan } from '../../inventory/stock/stock-change.js';
import { kitHasNoStock } from '../../inventory/stock/stock-failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { LotPartDto } from '../../store/lot-part.dto.js';

/** Sets one location's count, or else the total by booking the difference at the default location. */
export function countTo(count: Decimal, at?: number, lots?: LotPartDto[]): StockPlan {
  return (stock) => {
    const locationId = at ?? DEFAULT_LOCATION_ID;
    const present = stock.at(locationId).onHand.value;
    const quantity = count.minus(at ? present : stock.onHand);
    const change = {
      locationId,
      kind: 'adjustment',
      isCount: true,
      reason: `Stock set to ${count.toString()}`,
    } as const;
    if (stock.product.isKit) throw kitHasNoStock(stock.product.sku);

    const named = Decimal.sum(lots?.map((lot) => lot.quantity.abs()) ?? []);
    if (!lots?.length || !named.equals(present.plus(quantity))) {
      namedLots(stock, quantity, lots);
      return [{ ...change, quantity, lots }];
    }

    const counted = new Map(namedLots(stock, named, lots)!.map((lot) => [lot.code, lot]));
    return [...new Set([...counted.keys(), ...stock.lots.keys()])].map((code) => {
      const lot = counted.get(code) ?? { code, quantity: Decimal.ZERO };
      const difference = lot.quantity.minus(stock.lots.get(code)?.onHandAt(locationId) ?? Decimal.ZERO);
      return { ...change, quantity: difference, lots: [{ ...lot, quantity: difference }] };
    });
  };
}
