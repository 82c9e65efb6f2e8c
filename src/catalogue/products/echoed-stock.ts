import { Decimal } from '../../platform/numbers/decimal.js';
import type { PatchProductDto, ProductDto } from './product.dto.js';

/**
 * The stock that a body asks for, if any. A product that was read and sent back repeats its stock, which may have been
 * sold since. That figure was not edited if it is still the sum of the others.
 */
export function requestedStock(body: PatchProductDto, present: ProductDto): Decimal | undefined {
  // A program that was written before `quantityUnsellable` may not send it back.
  const {
    quantityInStock,
    quantityReserved,
    quantityAvailable,
    quantityUnsellable = present.quantityUnsellable,
  } = body;
  const parts = [quantityReserved, quantityAvailable, quantityUnsellable];
  const isEchoed = parts.every((part) => part instanceof Decimal) && quantityInStock?.equals(Decimal.sum(parts));
  return isEchoed ? undefined : quantityInStock;
}
