import { Decimal, MAX_PLACES } from '../platform/numbers/decimal.js';
import type { ValuationMethod } from './report.dto.js';

// A valuation replays the whole ledger, so this is in scaled integers, which are many times faster than Decimal.
// Quantities and unit costs count ten-thousandths. Values have 20 places, so dividing them loses nothing that shows.
const VALUE_PLACES = 20;
const TO_VALUE = 10n ** BigInt(VALUE_PLACES - 2 * MAX_PLACES);

/** Some stock, and what it cost in all. */
class Lot {
  constructor(
    public quantity = 0n,
    public value = 0n,
  ) {}

  add({ quantity, value }: Lot): void {
    this.quantity += quantity;
    this.value += value;
  }

  /** Splits off a part at the lot's own unit cost. The last part takes all that is left of the value. */
  take(quantity: bigint): Lot {
    const part = new Lot(quantity, (this.value * quantity) / this.quantity);
    this.quantity -= quantity;
    this.value -= part.value;
    return part;
  }
}

/** Follows the cost of one product's stock through its movements. A moving average is FIFO with a single lot. */
export class Costing {
  private readonly lots: Lot[] = [];
  private oldest = 0;
  /** What left for each order line and has not come back. */
  private readonly shipped = new Map<number, Lot>();

  constructor(private readonly method: ValuationMethod) {}

  get holding(): { quantity: Decimal; value: Decimal } {
    const all = new Lot();
    for (const lot of this.lots) all.add(lot);
    // Cut to 12 places first, so that a value which division left a hair under half a cent still rounds up.
    const value = Decimal.of(`${all.value}e-${VALUE_PLACES}`).round(12);
    return { quantity: Decimal.of(`${all.quantity}e-${MAX_PLACES}`), value };
  }

  apply(quantity: bigint, unitCost: bigint, orderLineId: number | null): void {
    const shipped = orderLineId === null ? undefined : this.shipped.get(orderLineId);
    if (quantity > 0n) {
      // A return comes back at the cost at which it left under this method.
      this.receive(shipped ? shipped.take(quantity) : new Lot(quantity, quantity * unitCost * TO_VALUE));
      return;
    }
    const issued = this.issue(-quantity);
    if (shipped) shipped.add(issued);
    else if (orderLineId !== null) this.shipped.set(orderLineId, issued);
  }

  private receive(lot: Lot): void {
    const current = this.method === 'average' ? this.lots[this.oldest] : undefined;
    if (current) current.add(lot);
    else this.lots.push(lot);
  }

  private issue(quantity: bigint): Lot {
    const issued = new Lot();
    while (issued.quantity < quantity) {
      const lot = this.lots[this.oldest];
      if (!lot) throw new Error('The ledger takes out more than it put in');
      const missing = quantity - issued.quantity;
      issued.add(lot.take(missing < lot.quantity ? missing : lot.quantity));
      if (lot.quantity === 0n) this.oldest++;
    }
    return issued;
  }
}
