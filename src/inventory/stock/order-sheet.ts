import { Conflict } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { Claims, type Held, type Waiting } from './claims.js';
import { namedLots } from './lot-choice.js';
import type { Level, ProductStock } from './product-stock.js';
import { type Allowance, type LotPick, lotsToShip } from './shipping-choice.js';
import { type Cause, lotsFor, type Need, needsOf, type OrderLineQuantity } from './stock-change.js';
import { ADVICE_TO_RESERVE_AGAIN } from './stock-failures.js';
import { StockSheet } from './stock-sheet.js';

export interface Fill {
  backorder: Waiting;
  quantity: Decimal;
}

/** A stock sheet with the rules of orders: reserving, waiting and shipping. */
export class OrderSheet extends StockSheet {
  readonly claims = new Claims();

  /** An inactive product may stay on an edited order, but no more of it may be ordered. */
  assertOrderable(lines: OrderLineQuantity[], replaced: OrderLineQuantity[]): void {
    for (const { productId } of lines) {
      const { product } = this.stockOf(productId);
      if (product.isActive) continue;
      const ordered = (among: OrderLineQuantity[]): Decimal =>
        Decimal.sum(among.filter((line) => line.productId === productId).map(({ quantity }) => quantity));
      if (ordered(lines).exceeds(ordered(replaced)))
        throw new Conflict('product_inactive', `${product.sku} is inactive and cannot be ordered.`);
    }
  }

  /**
   * Sets stock aside for order lines: at one location, or else by priority and split where needed. What is missing is
   * backordered where the ordered product allows it. Otherwise it refuses, and has changed nothing.
   */
  reserve(lines: OrderLineQuantity[], locationId?: number): void {
    const allowsBackorder = ({ productId }: OrderLineQuantity): boolean =>
      this.stockOf(productId).product.allowBackorder;
    const required = this.trackedNeedsOf(lines.filter((line) => !allowsBackorder(line)));
    const backorderable = this.trackedNeedsOf(lines.filter(allowsBackorder));
    const demands = [...required, ...backorderable.map((need) => ({ ...need, quantity: Decimal.ZERO }))];
    this.assertEnough(
      demands.map(({ productId, quantity }) => ({ productId, quantity, locationId })),
      (stock) => stock.availableAt(locationId),
    );
    for (const need of [...required, ...backorderable]) this.wait(need, this.hold(need, locationId), locationId);
  }

  /** For the lines of a voided shipment. They take their goods again even if those lots have lapsed since. */
  reserveAgain(lines: OrderLineQuantity[], locationId?: number): void {
    for (const line of lines) {
      for (const need of this.trackedNeedsOf([line])) {
        const stock = this.stockOf(need.productId);
        let missing = this.hold(need, locationId);
        for (const level of this.levelsOf(stock, locationId).filter(({ isSellable }) => isSellable)) {
          const quantity = Decimal.min(missing, level.unreserved);
          this.changeReservation(this.claims.reservationAt(need, level.locationId), quantity);
          missing = missing.minus(quantity);
        }
        const { productId, quantity } = need;
        if (!this.stockOf(line.productId).product.allowBackorder) {
          this.assertEnough(
            [{ productId, locationId, quantity }],
            () => quantity.minus(missing),
            ADVICE_TO_RESERVE_AGAIN,
          );
        }
        this.wait(need, missing, locationId);
      }
    }
  }

  /** Moves a reservation away from a location that is no longer sellable. Answers whether there was enough elsewhere. */
  reserveElsewhere(need: Need, locationId: number): boolean {
    const stock = this.stockOf(need.productId);
    if (need.quantity.exceeds(Decimal.sum(stock.levels.map(({ available }) => available)))) return false;
    this.changeReservation(this.claims.reservationAt(need, locationId), need.quantity.negated());
    this.hold(need, undefined, need.quantity);
    return true;
  }

  /** Moves the reservations that lapsed lots are bound by to good stock elsewhere, so that those lots can leave. */
  releaseLapsed(movable: Held[]): void {
    for (const { orderLineId, productId, locationId, isForKit, quantity: held } of movable) {
      const stock = this.stockOf(productId);
      const free = Decimal.sum(stock.levels.map(({ available }) => available));
      const quantity = Decimal.min(Decimal.min(held, stock.at(locationId).uncovered), free);
      if (quantity.isPositive())
        this.reserveElsewhere({ orderLineId, productId, quantity, perKit: isForKit ? Decimal.ONE : null }, locationId);
    }
  }

  /** Frees all that the sheet's order lines have reserved, and ends their waiting. */
  releaseAll(): void {
    for (const reservation of this.claims.reservations)
      this.changeReservation(reservation, reservation.quantity.negated());
    for (const backorder of this.claims.backorders) this.changeBackorder(backorder, backorder.quantity.negated());
  }

  /** Gives what is available to the sheet's waiting lines, the oldest first. */
  fillBackorders(): Fill[] {
    const waiting = this.claims.backorders.sort((a, b) => a.orderLineId - b.orderLineId);
    return waiting.flatMap((backorder) => {
      const quantity = backorder.quantity.minus(this.hold(backorder, backorder.locationId ?? undefined));
      this.changeBackorder(backorder, quantity.negated());
      return quantity.isZero() ? [] : { backorder, quantity };
    });
  }

  /** Takes stock out of what the lines have reserved. A line of an untracked product has nothing to take. */
  ship(lines: OrderLineQuantity[], cause: Cause, locationId?: number): void {
    for (const line of lines) {
      for (const need of needsOf(line)) {
        const { orderLineId, productId } = need;
        const stock = this.stockOf(productId);
        const lots = lotsFor(line, productId, (id) => this.stockOf(id).hasLots);
        if (!stock.hasLots) namedLots(stock, need.quantity, lots);
        const picks = stock.hasLots
          ? lotsToShip(stock, need.quantity, this.allowancesOf(need, locationId), lots)
          : this.reservedOf(need, need.quantity);

        // Goods may come from elsewhere than they were reserved, if the reserved lots have lapsed or others were named.
        let elsewhere = Decimal.ZERO;
        for (const pick of picks) {
          const reservation = this.claims.reservationAt(need, pick.locationId);
          const own = Decimal.min(pick.quantity, reservation.quantity);
          this.changeReservation(reservation, own.negated());
          elsewhere = elsewhere.plus(pick.quantity.minus(own));
          this.book(
            { productId, orderLineId, locationId: pick.locationId, quantity: pick.quantity.negated(), ...cause },
            [pick],
          );
        }
        for (const freed of this.reservedOf(need, elsewhere)) {
          this.changeReservation(this.claims.reservationAt(need, freed.locationId), freed.quantity.negated());
        }
      }
    }
  }

  private trackedNeedsOf(lines: OrderLineQuantity[]): Need[] {
    return lines.flatMap(needsOf).filter(({ productId }) => this.stockOf(productId).product.trackInventory);
  }

  private levelsOf(stock: ProductStock, locationId: number | undefined): Level[] {
    return locationId === undefined ? stock.levels : [stock.at(locationId)];
  }

  /** Reserves as much of a need as there is, and returns the rest. */
  private hold(need: Need, locationId: number | undefined, limit = this.stockOf(need.productId).available): Decimal {
    const wanted = Decimal.min(need.quantity, limit);
    let missing = wanted;
    for (const level of this.levelsOf(this.stockOf(need.productId), locationId)) {
      const quantity = Decimal.min(missing, level.available);
      if (quantity.isZero()) continue;
      this.changeReservation(this.claims.reservationAt(need, level.locationId), quantity);
      missing = missing.minus(quantity);
    }
    return need.quantity.minus(wanted).plus(missing);
  }

  private wait(need: Need, quantity: Decimal, locationId: number | undefined): void {
    if (quantity.isPositive()) this.changeBackorder(this.claims.backorderOf(need, locationId), quantity);
  }

  /** The first `quantity` of what a need has reserved. */
  private reservedOf(need: Need, quantity: Decimal): LotPick[] {
    let missing = quantity;
    return this.claims.reservationsOf(need).flatMap(({ locationId, quantity: reserved }) => {
      const taken = Decimal.min(missing, reserved);
      missing = missing.minus(taken);
      return taken.isZero() ? [] : { locationId, quantity: taken };
    });
  }

  /** Its own reservation and what is free: first where it has reserved, then at the other locations. */
  private allowancesOf(need: Need, locationId: number | undefined): Allowance[] {
    const own = new Map(this.claims.reservationsOf(need).map((each) => [each.locationId, each.quantity]));
    const allowances = this.levelsOf(this.stockOf(need.productId), locationId).map((level) => ({
      locationId: level.locationId,
      quantity: Decimal.min(level.sellable, level.available.plus(own.get(level.locationId) ?? Decimal.ZERO)),
    }));
    return allowances.sort((a, b) => Number(own.has(b.locationId)) - Number(own.has(a.locationId)));
  }

  private changeReservation(reservation: Held, quantity: Decimal): void {
    reservation.quantity = reservation.quantity.plus(quantity);
    this.stockOf(reservation.productId).at(reservation.locationId).reserved.add(quantity);
  }

  private changeBackorder(backorder: Waiting, quantity: Decimal): void {
    backorder.quantity = backorder.quantity.plus(quantity);
    this.stockOf(backorder.productId).backordered.add(quantity);
  }
}
