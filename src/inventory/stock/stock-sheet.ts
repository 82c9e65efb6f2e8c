import { Conflict, UnknownReference } from '../../platform/failures.js';
import { Decimal, MAX_PLACES } from '../../platform/numbers/decimal.js';
import type { Level, ProductStock } from './product-stock.js';
import type { Cause, Entry, OrderLineQuantity, StockChange } from './stock-change.js';
import { insufficientStock, type Shortage } from './stock-failures.js';
import type { Reservation } from './stock.entity.js';

type Demand = { productId: number; locationId?: number; quantity: Decimal };

/** The cost at which a change comes in, and what the valuation needs to work that out again. */
function costOfIncoming(
  { product, averageCost }: ProductStock,
  { unitCost, kind }: StockChange,
): { cost: Decimal; ownCost: Decimal; takesAverage: boolean } {
  const ownCost = unitCost ?? product.cost ?? Decimal.ZERO;
  const takesAverage = !unitCost && (kind === 'stocktake' || !product.cost);
  return { cost: takesAverage && averageCost.isPositive() ? averageCost : ownCost, ownCost, takesAverage };
}

/** The rules of stock, worked out in memory on products that the writer has locked. The writer stores the result. */
export class StockSheet {
  readonly entries: Entry[] = [];
  /** The reservations of the order lines that the sheet was opened for. One that is used up stays here with 0. */
  private readonly reservationsByLine = new Map<number, Reservation[]>();

  constructor(
    readonly products: Map<number, ProductStock>,
    reservations: Reservation[],
  ) {
    for (const reservation of reservations) this.reservationsOf(reservation.orderLineId).push(reservation);
  }

  get reservations(): Reservation[] {
    return [...this.reservationsByLine.values()].flat();
  }

  stockOf(productId: number): ProductStock {
    const stock = this.products.get(productId);
    if (!stock) throw new UnknownReference('productId', 'product', productId);
    return stock;
  }

  /** Books signed changes, all or none. Reserved stock cannot leave this way. */
  move(changes: StockChange[], advice?: string): void {
    const leaving = changes.filter(({ quantity }) => quantity.isNegative());
    const demands = leaving.map((change) => ({ ...change, quantity: change.quantity.negated() }));
    this.assertEnough(demands, 'unreserved', advice);
    for (const change of changes) this.book(change);
  }

  /** Sets the cost of all that is on hand. Its entry moves nothing, and stands at the first location with stock. */
  revalue(productId: number, unitCost: Decimal, reason?: string | null): void {
    const stock = this.stockOf(productId);
    const level = stock.levels.find(({ onHand }) => onHand.value.isPositive());
    if (!level) throw new Conflict('nothing_on_hand', `${stock.product.sku} has no stock to revalue.`);
    stock.averageCost = unitCost;
    const { locationId, onHand } = level;
    const cost = { unitCost, ownCost: null, takesAverage: false };
    this.entries.push({
      productId,
      locationId,
      quantity: Decimal.ZERO,
      kind: 'revaluation',
      reason,
      onHandAfter: onHand.value,
      ...cost,
    });
  }

  /** An inactive product may stay on an edited order, but no more of it may be ordered. */
  assertOrderable(lines: OrderLineQuantity[], replaced: OrderLineQuantity[]): void {
    for (const { product } of this.products.values()) {
      const ordered = (among: OrderLineQuantity[]): Decimal =>
        Decimal.sum(among.filter(({ productId }) => productId === product.id).map(({ quantity }) => quantity));
      if (!product.isActive && ordered(lines).exceeds(ordered(replaced))) {
        throw new Conflict('product_inactive', `${product.sku} is inactive and cannot be ordered.`);
      }
    }
  }

  /** Sets stock aside for order lines, all or none: at one location, or else by priority and split where needed. */
  reserve(lines: OrderLineQuantity[], locationId?: number, advice?: string): void {
    const tracked = lines.filter((line) => this.stockOf(line.productId).product.trackInventory);
    this.assertEnough(
      tracked.map(({ productId, quantity }) => ({ productId, quantity, locationId })),
      'available',
      advice,
    );
    for (const line of tracked) {
      let missing = line.quantity;
      for (const level of this.levelsOf(line.productId, locationId)) {
        const quantity = Decimal.min(missing, level.available);
        if (quantity.isZero()) continue;
        this.changeReservation(this.reservationAt(line, level.locationId), quantity);
        missing = missing.minus(quantity);
      }
    }
  }

  /** Moves what a line has reserved at a location that is no longer sellable. Answers whether there was enough elsewhere. */
  reserveElsewhere(line: OrderLineQuantity, locationId: number): boolean {
    if (line.quantity.exceeds(this.stockOf(line.productId).available)) return false;
    this.changeReservation(this.reservationAt(line, locationId), line.quantity.negated());
    this.reserve([line]);
    return true;
  }

  /** Frees all that the sheet's order lines have reserved. */
  releaseAll(): void {
    for (const reservation of this.reservations) this.changeReservation(reservation, reservation.quantity.negated());
  }

  /** Takes stock out of what the lines have reserved. A line of an untracked product has nothing to take. */
  ship(lines: OrderLineQuantity[], cause: Cause): void {
    for (const line of lines) {
      let missing = line.quantity;
      for (const reservation of this.reservationsOf(line.id)) {
        const quantity = Decimal.min(missing, reservation.quantity).negated();
        this.changeReservation(reservation, quantity);
        this.book({ ...reservation, quantity, ...cause });
        missing = missing.plus(quantity);
      }
    }
  }

  private book(change: StockChange): void {
    const { productId, locationId, quantity, kind } = change;
    // The reversal of a revaluation has no quantity either.
    if (quantity.isZero() && kind !== 'reversal') return;
    const stock = this.stockOf(productId);
    // A transfer only changes where stock is, never what it is worth.
    const bringsValue = quantity.isPositive() && kind !== 'transfer';
    // A correction names its own cost. The writer replays the ledger after it, which sets the average.
    const outgoing = (change.correctsId && change.unitCost) || stock.outgoingCost;
    const { cost, ownCost, takesAverage } = bringsValue
      ? costOfIncoming(stock, change)
      : { cost: outgoing, ownCost: outgoing, takesAverage: false };
    if (bringsValue) stock.averageIn(quantity, cost);

    const { onHand } = stock.at(locationId);
    onHand.add(quantity);
    const unitCost = cost.round(MAX_PLACES);
    this.entries.push({
      ...change,
      unitCost,
      ownCost: ownCost.equals(unitCost) ? null : ownCost,
      takesAverage,
      onHandAfter: onHand.value,
    });
  }

  /** Adds up the demands on one product first, since it may stand on several lines. */
  private assertEnough(demands: Demand[], figure: 'available' | 'unreserved', advice?: string): void {
    const totals = new Map<string, Shortage>();
    for (const { productId, locationId, quantity } of demands) {
      const key = `${productId} ${locationId}`;
      const total = totals.get(key) ?? {
        productId,
        sku: this.stockOf(productId).product.sku,
        locationId,
        requested: Decimal.ZERO,
        available: Decimal.sum(this.levelsOf(productId, locationId).map((level) => level[figure])),
      };
      totals.set(key, { ...total, requested: total.requested.plus(quantity) });
    }
    const shortages = [...totals.values()].filter(({ requested, available }) => requested.exceeds(available));
    if (shortages.length > 0) throw insufficientStock(shortages, advice);
  }

  private levelsOf(productId: number, locationId: number | undefined): Level[] {
    const stock = this.stockOf(productId);
    return locationId === undefined ? stock.levels : [stock.at(locationId)];
  }

  private reservationsOf(orderLineId: number): Reservation[] {
    let reservations = this.reservationsByLine.get(orderLineId);
    if (!reservations) this.reservationsByLine.set(orderLineId, (reservations = []));
    return reservations;
  }

  private reservationAt({ id: orderLineId, productId }: OrderLineQuantity, locationId: number): Reservation {
    const reservations = this.reservationsOf(orderLineId);
    let reservation = reservations.find((each) => each.locationId === locationId);
    if (!reservation) reservations.push((reservation = { orderLineId, productId, locationId, quantity: Decimal.ZERO }));
    return reservation;
  }

  private changeReservation(reservation: Reservation, quantity: Decimal): void {
    reservation.quantity = reservation.quantity.plus(quantity);
    this.stockOf(reservation.productId).at(reservation.locationId).reserved.add(quantity);
  }
}
