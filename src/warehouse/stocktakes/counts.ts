import { assertOnStep } from '../../catalogue/products/catalogue.service.js';
import type { CatalogueEntry } from '../../catalogue/products/catalogue.service.js';
import { lotRequired, namedLots } from '../../inventory/stock/lot-choice.js';
import type { LockedProduct } from '../../inventory/stock/product-stock.js';
import { kitHasNoStock } from '../../inventory/stock/stock-failures.js';
import type { ProductQuantityDto } from '../../inventory/stock/stock.dto.js';
import { InvalidInput, Unprocessable } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { CountDto, CreateCountDto } from './stocktake.dto.js';

type Resolved = CreateCountDto & { product: CatalogueEntry };

/** A body's counts, one for each product. */
export function sumsByProduct(lines: Resolved[], adds: boolean, present: CountDto[]): ProductQuantityDto[] {
  const sums = new Map<number, ProductQuantityDto>();
  const isByLot = new Map(adds ? present.map(({ productId, lots }) => [productId, lots.length > 0]) : []);
  lines.forEach(({ product, quantity, lots: sent }, index) => {
    const { id: productId, sku } = product;
    const earlier = sums.get(productId);
    if (earlier && !adds)
      throw InvalidInput.of(`lines[${index}].productId`, 'is counted twice; send the sum, or add: true');
    if (product.components) throw kitHasNoStock(sku);
    assertOnStep(product, quantity);

    // A count of 0 says of every lot that it is not there.
    const isEmptyShelf = quantity.isZero() && (isByLot.get(productId) ?? product.tracking !== 'none');
    const lots = namedLots({ product }, quantity, sent) ?? (isEmptyShelf ? [] : undefined);
    if ((isByLot.get(productId) ?? Boolean(lots)) !== Boolean(lots)) {
      throw new Unprocessable('lots_mismatch', `${sku} must be counted by lot on all of its shelves, or on none.`);
    }
    isByLot.set(productId, Boolean(lots));
    sums.set(productId, {
      productId,
      quantity: quantity.plus(earlier?.quantity ?? Decimal.ZERO),
      lots: lots && [...(earlier?.lots ?? []), ...lots],
    });
  });
  return [...sums.values()];
}

/** Refuses, while they can still be counted again, counts that completing could not book. */
export function assertBookable(counts: CountDto[], products: Map<number, LockedProduct>): void {
  for (const { productId, sku, difference, lots } of counts) {
    const product = products.get(productId);
    if (!product || product.tracking === 'none') continue;
    if (lots.length === 0 && difference.isPositive()) throw lotRequired(product);
    const doubled = product.tracking === 'serial' && lots.find(({ quantity }) => quantity.exceeds(Decimal.ONE));
    if (doubled)
      throw new Unprocessable('duplicate_lot', `${sku}: the serial number ${doubled.code} has been counted twice.`);
  }
}

export const differs = ({ quantity, expected, lots }: CountDto): boolean =>
  [{ quantity, expected }, ...lots].some((count) => !count.quantity.equals(count.expected));

/** What completing books for a count. Its product may have stopped tracking lots since. */
export function differencesOf(
  { productId, difference, lots }: CountDto,
  { tracking }: LockedProduct,
): ProductQuantityDto[] {
  if (lots.length === 0 || tracking === 'none') return [{ productId, quantity: difference }];
  return lots.map(({ code, expiresOn, difference: quantity }) => ({
    productId,
    quantity,
    lots: [{ code, expiresOn, quantity }],
  }));
}
