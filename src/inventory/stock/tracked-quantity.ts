import { Decimal } from '../../platform/numbers/decimal.js';

/** A quantity, and how far it has moved since it was read. */
export class TrackedQuantity {
  change = Decimal.ZERO;

  constructor(public value = Decimal.ZERO) {}

  add(quantity: Decimal): void {
    this.value = this.value.plus(quantity);
    this.change = this.change.plus(quantity);
  }
}
