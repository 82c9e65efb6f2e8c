import { InvalidInput } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { ProductDto } from './product.dto.js';

type Traits = Pick<ProductDto, 'tracking' | 'trackInventory' | 'quantityStep' | 'components'>;

/** Refuses fields that contradict each other. */
export function assertConsistent({ tracking, trackInventory, quantityStep, components }: Traits): void {
  const isKit = components.length > 0;
  if (isKit && tracking !== 'none')
    throw InvalidInput.of('tracking', "must be none for a kit, whose lots are its components'");
  if (!trackInventory && (isKit || tracking !== 'none')) {
    throw InvalidInput.of('trackInventory', `must be true for ${isKit ? 'a kit' : 'a product with lots'}`);
  }
  if ((isKit || tracking === 'serial') && quantityStep && !quantityStep.isMultipleOf(Decimal.ONE)) {
    throw InvalidInput.of('quantityStep', `must be a whole number for ${isKit ? 'a kit' : 'serial numbers'}`);
  }
}
