import { Conflict, UnknownReference } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { Level, ProductStock } from './product-stock.js';
import type { CauseType, MovementKind } from './stock.dto.js';
import type { Reservation } from './stock.entity.js';

/** Why stock moves. */
export interface Cause {
  kind: MovementKind;
  reason?: string | null;
  causeType?: CauseType;
  causeId?: number;
  orderLineId?: number;
}

export interface StockChange extends Cause {
  productId: number;
  locationId: number;
  quantity: Decimal;
  /** The cost of stock that comes in. By default the product's `cost`, else 0. */
  unitCost?: Decimal;
}

export type Entry = StockChange & { unitCost: Decimal; onHandAfter: Decimal };

export interface OrderLineQuantity {
  id: number;
  productId: number;
  quantity: Decimal;
}

interface Shortage {
  productId: number;
  sku: string;
  locationId?: number;
  requested: Decimal;
  available: Decimal;
}

const NAMED_SHORTAGES = 20;

export function insufficientStock(shortages: Shortage[]): Conflict {
  const named = shortages.slice(0, NAMED_SHORTAGES).map(({ sku, locationId, requested, available }) => {
    const where = locationId ? ` at location ${locationId}` : '';
    return `${sku}: ${requested.toString()} requested, ${available.toString()} available${where}`;
  });
  return new Conflict('insufficient_stock', `Not enough stock. ${named.join('; ')}.`, { shortages });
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
  move(changes: StockChange[]): void {
    const leaving = changes.filter(({ quantity }) => quantity.isNegative());
    this.assertAvailable(leaving.map((change) => ({ ...change, quantity: change.quantity.negated() })));
    for (const change of changes) this.book(change);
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
  reserve(lines: OrderLineQuantity[], locationId?: number): void {
    const tracked = lines.filter((line) => this.stockOf(line.productId).product.trackInventory);
    this.assertAvailable(tracked.map(({ productId, quantity }) => ({ productId, quantity, locationId })));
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

  /** Frees all that the sheet's order lines have reserved. */
  releaseAll(): void {
    for (const reservation of this.reservations) this.changeReservation(reservation, reservation.quantity.negated());
  }

  /** Takes stock out of what the lines have reserved. A line of an untracked product has nothing to take. */
  ship(lines: OrderLineQuantity[], orderId: number): void {
    for (const line of lines) {
      let missing = line.quantity;
      for (const reservation of this.reservationsOf(line.id)) {
        const quantity = Decimal.min(missing, reservation.quantity).negated();
        this.changeReservation(reservation, quantity);
        this.book({ ...reservation, quantity, kind: 'shipment', causeType: 'order', causeId: orderId });
        missing = missing.plus(quantity);
      }
    }
  }

  private book(change: StockChange): void {
    const { productId, locationId, quantity, kind } = change;
    if (quantity.isZero()) return;
    const stock = this.stockOf(productId);
    // A receipt of an untracked product books nothing, because its sales do not take stock out.
    if (kind === 'receipt' && !stock.product.trackInventory) return;
    // A transfer only changes where stock is, never what it is worth.
    const bringsValue = quantity.isPositive() && kind !== 'transfer';
    const unitCost = bringsValue ? (change.unitCost ?? stock.product.cost ?? Decimal.ZERO) : stock.outgoingCost;
    if (bringsValue) stock.averageIn(quantity, unitCost);
    const { onHand } = stock.at(locationId);
    onHand.add(quantity);
    this.entries.push({ ...change, unitCost, onHandAfter: onHand.value });
  }

  /** Adds up the demands on one product first, since it may stand on several lines. */
  private assertAvailable(demands: { productId: number; locationId?: number; quantity: Decimal }[]): void {
    const totals = new Map<string, Shortage>();
    for (const { productId, locationId, quantity } of demands) {
      const key = `${productId} ${locationId}`;
      const total = totals.get(key) ?? {
        productId,
        sku: this.stockOf(productId).product.sku,
        locationId,
        requested: Decimal.ZERO,
        available: Decimal.sum(this.levelsOf(productId, locationId).map((level) => level.available)),
      };
      totals.set(key, { ...total, requested: total.requested.plus(quantity) });
    }
    const shortages = [...totals.values()].filter(({ requested, available }) => requested.exceeds(available));
    if (shortages.length > 0) throw insufficientStock(shortages);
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
