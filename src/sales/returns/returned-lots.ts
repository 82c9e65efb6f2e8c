import { lotRequired, namedLots } from '../../inventory/stock/lot-choice.js';
import type { Origin } from '../../inventory/stock/stock-change.js';
import type { LockedProduct } from '../../inventory/stock/product-stock.js';
import { OPENING_LOT } from '../../inventory/stock/tracking.js';
import { Unprocessable } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { LotPartDto } from '../../store/lot-part.dto.js';

/** The lots that come back: those named, which must have left on this line, or else those that left last. */
export function returnedLots(
  product: LockedProduct,
  quantity: Decimal,
  origin: Origin,
  sent?: LotPartDto[],
): LotPartDto[] | undefined {
  const named = namedLots({ product }, quantity, sent);
  if (product.tracking === 'none') return undefined;
  const away = new Map(origin.lots.map((lot) => [lot.code, Decimal.of(lot.quantity)]));

  if (named) {
    // Goods that left before the product had lots can come back under any code.
    let unlabelled = away.get(null) ?? Decimal.ZERO;
    for (const { code, quantity: share } of named) {
      unlabelled = unlabelled.minus(Decimal.max(share.minus(away.get(code) ?? Decimal.ZERO), Decimal.ZERO));
      if (!unlabelled.isNegative()) continue;
      const count = (away.get(code) ?? Decimal.ZERO).toString();
      throw new Unprocessable(
        'unknown_lot',
        `Line ${origin.orderLineId} has ${count} of lot ${code} to return, not ${share.toString()}.`,
      );
    }
    return named;
  }

  const shares = new Map<string, Decimal>();
  let missing = quantity;
  for (const [left, gone] of away) {
    if (missing.isZero()) break;
    if (left === null && product.tracking === 'serial') throw lotRequired(product);
    const [code, share] = [left ?? OPENING_LOT, Decimal.min(missing, gone)];
    shares.set(code, share.plus(shares.get(code) ?? Decimal.ZERO));
    missing = missing.minus(share);
  }
  return [...shares].map(([code, share]) => ({ code, quantity: share }));
}
