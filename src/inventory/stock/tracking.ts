import { Unprocessable } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';

export const TRACKINGS = ['none', 'lot', 'serial'] as const;

export type Tracking = (typeof TRACKINGS)[number];

/** The lot of what was in stock, or had left, before its product had lots. */
export const OPENING_LOT = 'OPENING';

/** What every quantity of a product is a multiple of, if anything. Serial numbers and kits come whole. */
export function stepOf({
  quantityStep,
  tracking,
  isKit,
}: {
  quantityStep: Decimal | null;
  tracking: Tracking;
  isKit: boolean;
}): Decimal | null {
  return quantityStep ?? (tracking === 'serial' || isKit ? Decimal.ONE : null);
}

export function offStep(sku: string, quantity: Decimal, step: Decimal): Unprocessable {
  return new Unprocessable(
    'quantity_step',
    `${sku} comes in multiples of ${step.toString()}, and ${quantity.abs().toString()} is none.`,
  );
}
