import { Decimal } from '../../platform/numbers/decimal.js';

/** A quantity, and how far it has moved since it was read. */
export class TrackedQuantity {
  change = Decimal.ZERO;

  constructor(private readonly initial = Decimal.ZERO) {}

  get value(): Decimal {
    return this.initial.plus(this.change);
  }

  add(quantity: Decimal): void {
    this.change = this.change.plus(quantity);
  }
}
