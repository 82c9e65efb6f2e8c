import { Conflict, Unprocessable } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { LotPartDto } from '../../store/lot-part.dto.js';
import { LotStock } from './lot-stock.js';
import type { Level, LockedProduct, ProductStock } from './product-stock.js';
import { insufficientStock } from './stock-failures.js';

// Which lots a quantity is made of, on its way in or out.

export interface LotShare {
  /** Missing for a product without lots. */
  lot?: LotStock;
  quantity: Decimal;
}

/** The earliest expiry first, then the oldest. */
export function inPickingOrder(stock: ProductStock, locationId: number): LotStock[] {
  const here = [...stock.lots.values()].filter((lot) => lot.onHandAt(locationId).isPositive());
  const keyOf = ({ expiresOn }: LotStock): string => expiresOn ?? 'never';
  return here.sort((a, b) => Number(keyOf(a) > keyOf(b)) - Number(keyOf(a) < keyOf(b)));
}

/** Checks what holds of the lots in any body. Returns them without signs, or nothing if none were named. */
export function namedLots(
  { product }: { product: Pick<LockedProduct, 'sku' | 'tracking'> },
  quantity: Decimal,
  lots?: LotPartDto[],
): LotPartDto[] | undefined {
  if (!lots?.length) return undefined;
  const { sku, tracking } = product;
  if (tracking === 'none')
    throw new Unprocessable('lots_not_tracked', `${sku} has no lots. Set its tracking first, or leave lots out.`);

  const parts = new Map<string, LotPartDto>();
  for (const lot of lots) {
    const code = lot.code.trim();
    if (parts.has(code))
      throw new Unprocessable(
        'duplicate_lot',
        `${sku}: the ${tracking === 'serial' ? 'serial number' : 'lot'} ${code} is named twice.`,
      );
    const part = { ...lot, code, quantity: lot.quantity.abs() };
    if (tracking === 'serial' && part.quantity.exceeds(Decimal.ZERO) && !part.quantity.equals(Decimal.ONE)) {
      throw new Unprocessable('lots_mismatch', `${sku}: the serial number ${code} must have the quantity 1.`);
    }
    parts.set(code, part);
  }
  const sum = Decimal.sum([...parts.values()].map((part) => part.quantity));
  if (sum.equals(quantity.abs())) return [...parts.values()].filter((part) => part.quantity.isPositive());
  throw new Unprocessable(
    'lots_mismatch',
    `${sku}: the lots add up to ${sum.toString()}, not to ${quantity.abs().toString()}.`,
  );
}

export function lotRequired({ sku, tracking }: LockedProduct): Unprocessable {
  return new Unprocessable(
    'lot_required',
    `${sku} comes in only with ${tracking === 'serial' ? 'serial numbers' : 'a lot'}. Send lots: [{code, quantity}].`,
  );
}

export function knownLot(stock: ProductStock, code: string): LotStock {
  const lot = stock.lots.get(code);
  if (!lot) throw new Unprocessable('unknown_lot', `${stock.product.sku} has no lot or serial number ${code}.`);
  return lot;
}

/** Lots that are new are added to the product. */
export function lotsComingIn(
  stock: ProductStock,
  quantity: Decimal,
  sent: LotPartDto[] | undefined,
  today: string,
): LotShare[] {
  const { product } = stock;
  const parts = namedLots(stock, quantity, sent);
  if (!stock.hasLots) return [{ quantity }];
  if (!parts) throw lotRequired(product);

  return parts.map(({ code, quantity: share, expiresOn }) => {
    if (!stock.lots.has(code)) stock.addLot(new LotStock(code, expiresOn ?? null, today));
    const lot = knownLot(stock, code);
    if (expiresOn && expiresOn !== lot.expiresOn) {
      const detail = `${product.sku}: lot ${code} ${lot.expiresOn ? `expires on ${lot.expiresOn}` : 'has no expiry'}, not on ${expiresOn}. Edit the lot, or leave expiresOn out.`;
      throw new Conflict('lot_expiry_differs', detail);
    }
    if (product.tracking === 'serial' && lot.onHand.isPositive()) {
      throw new Conflict(
        'serial_in_stock',
        `${product.sku}: the serial number ${code} is already in stock. To move it, transfer it.`,
      );
    }
    return { lot, quantity: share };
  });
}

/** For goods that leave other than by shipping. Lapsed lots may go, but the good ones that orders need may not. */
export function lotsGoingOut(stock: ProductStock, level: Level, quantity: Decimal, sent?: LotPartDto[]): LotShare[] {
  const { id: productId, sku } = stock.product;
  const { locationId } = level;
  const parts = namedLots(stock, quantity, sent);
  if (!stock.hasLots) return [{ quantity }];

  let spareGood = level.isSellable ? level.available : level.unreserved;
  const take = (lot: LotStock, wanted: Decimal): Decimal => {
    const there = Decimal.min(wanted, lot.onHandAt(locationId));
    const taken = lot.hasLapsed ? there : Decimal.min(there, spareGood);
    if (!lot.hasLapsed) spareGood = spareGood.minus(taken);
    return taken;
  };

  if (parts) {
    return parts.map(({ code, quantity: requested }) => {
      const lot = knownLot(stock, code);
      const available = take(lot, requested);
      if (available.equals(requested)) return { lot, quantity: requested };
      throw insufficientStock([{ productId, sku, locationId, lotCode: code, requested, available }]);
    });
  }

  const shares: LotShare[] = [];
  let missing = quantity;
  for (const lot of inPickingOrder(stock, locationId)) {
    if (missing.isZero()) break;
    const taken = take(lot, missing);
    if (taken.isPositive()) shares.push({ lot, quantity: taken });
    missing = missing.minus(taken);
  }
  if (missing.isZero()) return shares;
  throw insufficientStock([{ productId, sku, locationId, requested: quantity, available: quantity.minus(missing) }]);
}
