import { Decimal } from '../../platform/numbers/decimal.js';

/** A quantity, and how far it has moved since it was read. */
export class TrackedQuantity {
  change = Decimal.ZERO;

  /** `value` is stored, not summed on each read, since an order reads it far more often than it changes it. */
  constructor(public value = Decimal.ZERO) {}

  add(quantity: Decimal): void {
    this.value = this.value.plus(quantity);
    this.change = this.change.plus(quantity);
  }
}
