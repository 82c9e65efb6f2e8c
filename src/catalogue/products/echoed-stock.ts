import { Decimal } from '../../platform/numbers/decimal.js';
import type { PatchProductDto } from './product.dto.js';

/**
 * The stock that a body asks for, if any. A product that was read and sent back repeats its stock, which may have been
 * sold since. That figure was not edited if it is still the sum of the other two.
 */
export function requestedStock(body: PatchProductDto): Decimal | undefined {
  const { quantityInStock, quantityReserved, quantityAvailable } = body;
  const isEchoed =
    quantityReserved instanceof Decimal &&
    quantityAvailable instanceof Decimal &&
    quantityInStock?.equals(quantityReserved.plus(quantityAvailable));
  return isEchoed ? undefined : quantityInStock;
}
