import { Decimal } from '../../platform/numbers/decimal.js';
import type { ProductStock } from './product-stock.js';

export type Quantities = Pick<ProductStock, 'onHand' | 'reserved' | 'available'>;

export interface Kit {
  id: number;
  sku: string;
  /** Those that track their stock, with the quantities that were stored when it was read. */
  components: (Quantities & { productId: number; perKit: Decimal })[];
}

/**
 * How many kits the components make, with those on a sheet as they stand there. The SQL function `quantity_now` has
 * the same rule for stored stock, and shared-commits.test.ts holds the two together.
 */
export function quantitiesOfKit(
  { components }: Kit,
  onSheet: Map<number, Quantities>,
): Quantities & { unsellable: Decimal } {
  const kitsIn = (quantityOf: (component: Quantities) => Decimal): Decimal =>
    components
      .map((component) => quantityOf(onSheet.get(component.productId) ?? component).wholeTimes(component.perKit))
      .reduce((least, each) => Decimal.min(least, each));
  const onHand = kitsIn((component) => component.onHand);
  const usable = kitsIn((component) => component.reserved.plus(component.available));
  const available = kitsIn((component) => component.available);
  return { onHand, reserved: usable.minus(available), available, unsellable: onHand.minus(usable) };
}
