import { Decimal } from '../../platform/numbers/decimal.js';
import type { Reservation } from './claim.entity.js';
import { type Need, needsOf, type OrderLineQuantity } from './stock-change.js';

/** What an order line has set aside of a product at one location. */
export type Held = Reservation & { isForKit: boolean };

/** What an order line still waits for. With a `locationId`, only stock there will do. */
export type Waiting = Need & { locationId: number | null; orderId?: number };

/** The reservations and backorders of some order lines. One that is used up stays here with 0. */
export class Claims {
  private readonly held = new Map<string, Held[]>();
  private readonly waiting = new Map<string, Waiting>();

  get reservations(): Held[] {
    return [...this.held.values()].flat();
  }

  get backorders(): Waiting[] {
    return [...this.waiting.values()];
  }

  /** Takes stored ones in. Where a line's are here already, those are the newer. */
  load(reservations: Held[], backorders: Waiting[]): void {
    const unknown = reservations.filter((each) => !this.held.has(keyOf(each)));
    for (const reservation of unknown) this.reservationsOf(reservation).push(reservation);
    for (const backorder of backorders)
      if (!this.waiting.has(keyOf(backorder))) this.waiting.set(keyOf(backorder), backorder);
  }

  reservationsOf(need: Key): Held[] {
    let reservations = this.held.get(keyOf(need));
    if (!reservations) this.held.set(keyOf(need), (reservations = []));
    return reservations;
  }

  reservationAt(need: Need, locationId: number): Held {
    const { orderLineId, productId, perKit } = need;
    const reservations = this.reservationsOf(need);
    let reservation = reservations.find((each) => each.locationId === locationId);
    if (!reservation)
      reservations.push(
        (reservation = { orderLineId, productId, locationId, quantity: Decimal.ZERO, isForKit: perKit !== null }),
      );
    return reservation;
  }

  backorderOf(need: Need, locationId: number | undefined): Waiting {
    const backorder = this.waiting.get(keyOf(need)) ?? { ...need, quantity: Decimal.ZERO, locationId: null };
    this.waiting.set(keyOf(need), Object.assign(backorder, { locationId: locationId ?? null }));
    return backorder;
  }

  /** In the line's own unit: a kit waits as long as one of its components does. */
  backorderedOf(line: OrderLineQuantity): Decimal {
    return needsOf(line).reduce((most, need) => {
      const quantity = this.waiting.get(keyOf(need))?.quantity ?? Decimal.ZERO;
      return Decimal.max(most, need.perKit ? quantity.dividedBy(need.perKit).roundUp() : quantity);
    }, Decimal.ZERO);
  }
}

type Key = Pick<Need, 'orderLineId' | 'productId'>;

function keyOf({ orderLineId, productId }: Key): string {
  return `${orderLineId} ${productId}`;
}
