import { Decimal } from '../../platform/numbers/decimal.js';
import { TrackedQuantity } from './tracked-quantity.js';

export interface StoredLot {
  id: number;
  expiresOn: string | null;
  isBlocked: boolean;
  /** Whether its expiry has been announced. */
  isExpired: boolean;
}

/** One lot of a locked product. */
export class LotStock {
  /** By location. */
  readonly levels = new Map<number, TrackedQuantity>();

  constructor(
    readonly code: string,
    readonly expiresOn: string | null,
    private readonly today: string,
    readonly stored?: StoredLot,
  ) {}

  get isExpired(): boolean {
    return this.expiresOn !== null && this.expiresOn < this.today;
  }

  get hasLapsed(): boolean {
    return this.isExpired || (this.stored?.isBlocked ?? false);
  }

  get onHand(): Decimal {
    return Decimal.sum([...this.levels.values()].map(({ value }) => value));
  }

  get hasChanged(): boolean {
    const hasMoved = [...this.levels.values()].some(({ change }) => !change.isZero());
    return hasMoved || this.isExpired !== this.stored?.isExpired;
  }

  onHandAt(locationId: number): Decimal {
    return this.levels.get(locationId)?.value ?? Decimal.ZERO;
  }

  at(locationId: number): TrackedQuantity {
    let level = this.levels.get(locationId);
    if (!level) this.levels.set(locationId, (level = new TrackedQuantity()));
    return level;
  }

  toString(): string {
    if (this.stored?.isBlocked) return `lot ${this.code} is blocked`;
    return `lot ${this.code} ${this.isExpired ? `expired on ${this.expiresOn}` : 'can be sold'}`;
  }
}
