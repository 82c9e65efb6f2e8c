import { Decimal, MAX_PLACES } from '../../platform/numbers/decimal.js';
import { EXACT_COST_PLACES } from '../valuation/costing.js';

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

export class Level {
  readonly onHand: TrackedQuantity;
  readonly reserved: TrackedQuantity;
  readonly isNew: boolean;

  constructor(
    readonly locationId: number,
    readonly isSellable: boolean,
    stored?: { onHand: Decimal; reserved: Decimal },
  ) {
    this.onHand = new TrackedQuantity(stored?.onHand);
    this.reserved = new TrackedQuantity(stored?.reserved);
    this.isNew = !stored;
  }

  /** What may be moved or written off. */
  get unreserved(): Decimal {
    return this.onHand.value.minus(this.reserved.value);
  }

  /** What may be ordered. */
  get available(): Decimal {
    return this.isSellable ? this.unreserved : Decimal.ZERO;
  }

  get hasChanged(): boolean {
    return !this.onHand.change.isZero() || !this.reserved.change.isZero();
  }
}

export interface LockedProduct {
  id: number;
  sku: string;
  cost: Decimal | null;
  averageCost: Decimal;
  reorderLevel: Decimal;
  trackInventory: boolean;
  isActive: boolean;
  isLowStock: boolean;
}

/** One locked product with its levels, in the order of their locations' priority. */
export class ProductStock {
  averageCost: Decimal;
  /** Whether it was at or under its reorder level before this change. */
  wasLow: boolean;

  constructor(
    readonly product: LockedProduct,
    readonly levels: Level[],
    private readonly unsellableLocationIds = new Set<number>(),
  ) {
    this.averageCost = product.averageCost;
    this.wasLow = product.isLowStock;
  }

  get onHand(): Decimal {
    return Decimal.sum(this.levels.map((level) => level.onHand.value));
  }

  get reserved(): Decimal {
    return Decimal.sum(this.levels.map((level) => level.reserved.value));
  }

  get unsellable(): Decimal {
    return Decimal.sum(this.levels.filter((level) => !level.isSellable).map((level) => level.onHand.value));
  }

  get available(): Decimal {
    return Decimal.sum(this.levels.map((level) => level.available));
  }

  get hasChanged(): boolean {
    return this.levels.some((level) => level.hasChanged);
  }

  /** Whether this change took the product down to its reorder level. */
  get hasRunLow(): boolean {
    const { isActive, trackInventory, reorderLevel } = this.product;
    return !this.wasLow && isActive && trackInventory && !this.available.exceeds(reorderLevel);
  }

  at(locationId: number): Level {
    let level = this.levels.find((each) => each.locationId === locationId);
    if (!level) this.levels.push((level = new Level(locationId, !this.unsellableLocationIds.has(locationId))));
    return level;
  }

  get outgoingCost(): Decimal {
    return this.averageCost.round(MAX_PLACES);
  }

  /** Call it before the quantity is added to a level. */
  averageIn(quantity: Decimal, unitCost: Decimal): void {
    const value = this.onHand.times(this.averageCost).plus(quantity.times(unitCost));
    this.averageCost = value.dividedBy(this.onHand.plus(quantity)).round(EXACT_COST_PLACES);
  }
}
