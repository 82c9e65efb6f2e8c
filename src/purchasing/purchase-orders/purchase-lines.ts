import { assertOnStep } from '../../catalogue/products/catalogue.service.js';
import { continuedLines } from '../../catalogue/products/line-edits.js';
import type { CatalogueEntry } from '../../catalogue/products/catalogue.service.js';
import { kitHasNoStock } from '../../inventory/stock/stock-failures.js';
import { EXACT_COST_PLACES } from '../../inventory/valuation/costing.js';
import { Conflict, InvalidInput } from '../../platform/failures.js';
import type { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { PatchPurchaseOrderLineDto, PurchaseOrderLineDto } from './purchase-order.dto.js';

/** A line that is ready to store. */
export type PurchaseLineDraft = Omit<PurchaseOrderLineDto, 'id' | 'quantityReturned'> & { id?: number };

/** The lines after an edit. None may fall below what it has received. */
export function draftPurchaseLines(
  sent: (PatchPurchaseOrderLineDto & { product: CatalogueEntry })[],
  present: PurchaseOrderLineDto[],
): PurchaseLineDraft[] {
  const continued = continuedLines(sent, present);
  const drafts = sent.map(({ product, quantity, ...line }, index) => {
    const kept = continued[index];
    const unitCost = line.unitCost ?? kept?.unitCost;
    if (!unitCost) throw InvalidInput.of(`lines[${index}].unitCost`, 'is required for a new line');
    if (!kept && product.components) throw kitHasNoStock(product.sku);
    if (!kept?.quantity.equals(quantity) && !kept?.quantityReceived.equals(quantity)) assertOnStep(product, quantity);
    const { sku, name } = kept ?? product;
    return {
      id: kept?.id,
      productId: product.id,
      sku,
      name,
      quantity,
      unitCost,
      quantityReceived: kept?.quantityReceived ?? Decimal.ZERO,
    };
  });

  const quantities = new Map(drafts.map(({ id, quantity }) => [id, quantity]));
  for (const { id, sku, quantity, quantityReceived } of present) {
    // A line that has received an excess may stay as it is.
    const wanted = quantities.get(id) ?? Decimal.ZERO;
    if (!quantityReceived.exceeds(wanted) || wanted.equals(quantity)) continue;
    const detail = `Line ${id} (${sku}) has received ${quantityReceived.toString()}, and cannot go below that. Void its receipt first.`;
    throw new Conflict('below_received', detail, { lineId: id });
  }
  return drafts;
}

/** Refuses one that is too large to be an amount. */
export function totalOfPurchase(lines: { quantity: Decimal; unitCost: Decimal }[], currency: Currency): Decimal {
  const total = Decimal.sum(lines.map(({ quantity, unitCost }) => currency.round(quantity.times(unitCost))));
  currency.assertAmount('total', total);
  return total;
}

/** Each unit cost with its share of `extraCost`: by value, or by quantity if all of the goods were free. */
export function landedCosts(goods: { quantity: Decimal; unitCost: Decimal }[], extraCost: Decimal): Decimal[] {
  const isFree = goods.every(({ unitCost }) => unitCost.isZero());
  const weights = goods.map(({ unitCost }) => (isFree ? Decimal.ONE : unitCost));
  const whole = Decimal.sum(goods.map(({ quantity }, index) => quantity.times(weights[index]!)));
  return goods.map(({ unitCost }, index) =>
    unitCost.plus(extraCost.times(weights[index]!).dividedBy(whole)).round(EXACT_COST_PLACES),
  );
}
