import { Decimal, MAX_PLACES } from '../../platform/numbers/decimal.js';
import { EXACT_COST_PLACES } from '../valuation/costing.js';
import type { LotStock } from './lot-stock.js';
import { TrackedQuantity } from './tracked-quantity.js';
import type { Tracking } from './tracking.js';

export class Level {
  readonly onHand: TrackedQuantity;
  readonly reserved: TrackedQuantity;
  /** What is on hand of expired and blocked lots. */
  lapsed = Decimal.ZERO;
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

  /** What may be shipped. It is less than is reserved if a reserved lot has lapsed. */
  get sellable(): Decimal {
    return this.isSellable ? this.onHand.value.minus(this.lapsed) : Decimal.ZERO;
  }

  /** What is reserved here and cannot be shipped from here, since its lot has lapsed. */
  get uncovered(): Decimal {
    return Decimal.max(this.reserved.value.minus(this.sellable), Decimal.ZERO);
  }

  /** What may be ordered. */
  get available(): Decimal {
    return Decimal.max(this.sellable.minus(this.reserved.value), Decimal.ZERO);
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
  tracking: Tracking;
  isKit: boolean;
  isComponent: boolean;
  allowBackorder: boolean;
  quantityStep: Decimal | null;
  quantitySetAside: Decimal;
  quantityBackordered: Decimal;
}

/** One locked product with its levels, in the order of their locations' priority. */
export class ProductStock {
  averageCost: Decimal;
  /** Whether it was at or under its reorder level before this change. */
  wasLow: boolean;
  readonly backordered: TrackedQuantity;
  /** By code, oldest first. */
  readonly lots = new Map<string, LotStock>();
  /** What was reserved at its last event. A sheet has several events for a product only when several orders reserve it. */
  private recordedReserved?: Decimal;

  constructor(
    readonly product: LockedProduct,
    readonly levels: Level[],
    private readonly unsellableLocationIds = new Set<number>(),
  ) {
    this.averageCost = product.averageCost;
    this.wasLow = product.isLowStock;
    this.backordered = new TrackedQuantity(product.quantityBackordered);
  }

  get hasLots(): boolean {
    return this.product.tracking !== 'none';
  }

  get onHand(): Decimal {
    return Decimal.sum(this.levels.map((level) => level.onHand.value));
  }

  get reserved(): Decimal {
    return Decimal.sum(this.levels.map((level) => level.reserved.value));
  }

  /** Orders whose lots have lapsed at one location have the first claim on the others. */
  get available(): Decimal {
    return Decimal.max(Decimal.sum(this.levels.map((level) => level.sellable)).minus(this.reserved), Decimal.ZERO);
  }

  get unsellable(): Decimal {
    return this.onHand.minus(this.reserved).minus(this.available);
  }

  get hasChanged(): boolean {
    return this.levels.some((level) => level.hasChanged) || !this.unsellable.equals(this.product.quantitySetAside);
  }

  get hasUnrecordedChange(): boolean {
    return this.recordedReserved ? !this.recordedReserved.equals(this.reserved) : this.hasChanged;
  }

  /** Whether this change took the product down to its reorder level. */
  get hasRunLow(): boolean {
    const { isActive, trackInventory, isKit, reorderLevel } = this.product;
    return !this.wasLow && isActive && trackInventory && !isKit && !this.available.exceeds(reorderLevel);
  }

  get outgoingCost(): Decimal {
    return this.averageCost.round(MAX_PLACES);
  }

  at(locationId: number): Level {
    let level = this.levels.find((each) => each.locationId === locationId);
    if (!level) this.levels.push((level = new Level(locationId, !this.unsellableLocationIds.has(locationId))));
    return level;
  }

  availableAt(locationId: number | undefined): Decimal {
    return locationId === undefined ? this.available : Decimal.min(this.available, this.at(locationId).available);
  }

  markRecorded(): void {
    this.wasLow ||= this.hasRunLow;
    this.recordedReserved = this.reserved;
  }

  addLot(lot: LotStock): void {
    this.lots.set(lot.code, lot);
    if (!lot.hasLapsed) return;
    for (const [locationId, { value }] of lot.levels)
      this.at(locationId).lapsed = this.at(locationId).lapsed.plus(value);
  }

  add(locationId: number, quantity: Decimal, lot?: LotStock): void {
    const level = this.at(locationId);
    level.onHand.add(quantity);
    lot?.at(locationId).add(quantity);
    if (lot?.hasLapsed) level.lapsed = level.lapsed.plus(quantity);
  }

  /** Call it before the quantity is added to a level. */
  averageIn(quantity: Decimal, unitCost: Decimal): void {
    const value = this.onHand.times(this.averageCost).plus(quantity.times(unitCost));
    this.averageCost = value.dividedBy(this.onHand.plus(quantity)).round(EXACT_COST_PLACES);
  }
}
