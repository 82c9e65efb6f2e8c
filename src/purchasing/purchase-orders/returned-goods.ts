import { namedLots } from '../../inventory/stock/lot-choice.js';
import type { LockedProduct } from '../../inventory/stock/product-stock.js';
import { asItMoved, type StockChange } from '../../inventory/stock/stock-change.js';
import type { StockMovement } from '../../inventory/stock/stock.entity.js';
import { OPENING_LOT } from '../../inventory/stock/tracking.js';
import { Unprocessable } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { LinePart } from '../../store/line-parts.js';
import type { PurchaseOrderLineDto } from './purchase-order.dto.js';

type Goods = Omit<StockChange, 'locationId' | 'kind'>;

/**
 * Takes a part from the receipts of its line, the newest first and of the lots that it names. A line that booked no
 * stock has none to take. `standing` are the order's movements that have not been undone.
 */
export function takeFromReceipts(
  { line, quantity, lots }: LinePart<PurchaseOrderLineDto>,
  product: LockedProduct,
  standing: StockMovement[],
): Goods[] {
  const own = standing.filter(({ purchaseLineId }) => purchaseLineId === line.id);
  const receipts = own.filter(({ kind }) => kind === 'receipt').toReversed();
  const left = new Map(receipts.map((receipt) => [receipt.id, receipt.quantity]));
  for (const sent of own)
    if (sent.correctsId) left.set(sent.correctsId, left.get(sent.correctsId)!.plus(sent.quantity));

  const take = (wanted: Decimal, code?: string): Goods[] => {
    let missing = wanted;
    const goods = receipts.flatMap(({ id, productId, ownCost, unitCost, lotCode }): Goods | [] => {
      const taken = Decimal.min(missing, left.get(id)!).negated();
      if (taken.isZero() || (code !== undefined && code !== (lotCode ?? OPENING_LOT))) return [];
      missing = missing.plus(taken);
      return {
        productId,
        quantity: taken,
        unitCost: ownCost ?? unitCost,
        purchaseLineId: line.id,
        correctsId: id,
        ...asItMoved({ lotCode, quantity: taken }),
      };
    });
    if (code === undefined || missing.isZero()) return goods;
    throw new Unprocessable(
      'unknown_lot',
      `Line ${line.id} has ${wanted.minus(missing).toString()} of lot ${code} to return, not ${wanted.toString()}.`,
    );
  };
  return namedLots({ product }, quantity, lots)?.flatMap((lot) => take(lot.quantity, lot.code)) ?? take(quantity);
}
