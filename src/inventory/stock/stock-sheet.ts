import { Conflict, UnknownReference } from '../../platform/failures.js';
import { Decimal, MAX_PLACES } from '../../platform/numbers/decimal.js';
import { negated } from '../../store/line-parts.js';
import type { LotPartDto } from '../../store/lot-part.dto.js';
import { lotsComingIn, lotsGoingOut, type LotShare } from './lot-choice.js';
import type { ProductStock } from './product-stock.js';
import type { Entry, StockChange } from './stock-change.js';
import { adviceOnLapsed, insufficientStock, kitHasNoStock, type Shortage } from './stock-failures.js';
import { offStep, OPENING_LOT, stepOf, type Tracking } from './tracking.js';

export type Demand = { productId: number; locationId?: number; quantity: Decimal };

type Cost = { cost: Decimal; ownCost: Decimal; takesAverage: boolean };

/** The cost of a change, and what the valuation needs to work that out again. */
function costOf(
  { product, averageCost, outgoingCost }: ProductStock,
  { quantity, unitCost, kind, correctsId }: StockChange,
): Cost {
  if (!quantity.isPositive() || kind === 'transfer') {
    // A correction names its own cost. The writer replays the ledger after it, which sets the average.
    const cost = (correctsId && unitCost) || outgoingCost;
    return { cost, ownCost: cost, takesAverage: false };
  }
  const ownCost = unitCost ?? product.cost ?? Decimal.ZERO;
  const takesAverage = !unitCost && (kind === 'stocktake' || !product.cost);
  return { cost: takesAverage && averageCost.isPositive() ? averageCost : ownCost, ownCost, takesAverage };
}

/** The rules of moving stock, worked out in memory on products that the writer has locked. The writer stores the result. */
export class StockSheet {
  readonly entries: Entry[] = [];

  /** `today` is the store's. It is read only if a product has lots. */
  constructor(
    readonly products: Map<number, ProductStock>,
    readonly today = '',
  ) {}

  /** The components whose kits have had no event for their change. */
  get changedComponentIds(): number[] {
    return [...this.products.values()]
      .filter((stock) => stock.product.isComponent && stock.hasUnrecordedChange)
      .map(({ product }) => product.id);
  }

  stockOf(productId: number): ProductStock {
    const stock = this.products.get(productId);
    if (!stock) throw new UnknownReference('productId', 'product', productId);
    return stock;
  }

  /** Books signed changes, those that come in first. Reserved stock cannot leave this way. */
  move(changes: StockChange[], advice?: string): void {
    const leaving = changes.filter(({ quantity }) => quantity.isNegative());
    for (const change of changes) if (!change.quantity.isNegative()) this.moveOne(change);
    this.assertEnough(negated(leaving), (stock, locationId) => stock.at(locationId!).unreserved, advice);
    for (const change of leaving) this.moveOne(change);
  }

  /** Books a file's counts. A serial number that it has at another location leaves first. */
  import(changes: StockChange[]): void {
    const keyOf = ({ productId, lots }: StockChange): string => `${productId} ${lots?.[0]?.code}`;
    const arriving = new Set(changes.filter(({ quantity }) => quantity.isPositive()).map(keyOf));
    const isMoving = (change: StockChange): boolean =>
      change.quantity.isNegative() &&
      this.stockOf(change.productId).product.tracking === 'serial' &&
      arriving.has(keyOf(change));
    this.move(changes.filter(isMoving));
    this.move(changes.filter((change) => !isMoving(change)));
  }

  /** Each line's lots arrive as they left. */
  transfer(lines: Omit<StockChange, 'locationId'>[], fromId: number, toId: number): LotPartDto[][] {
    this.assertEnough(
      lines.map((line) => ({ ...line, locationId: fromId })),
      (stock) => stock.at(fromId).unreserved,
    );
    return lines.map((line) => {
      const shares = this.moveOne({ ...line, locationId: fromId, quantity: line.quantity.negated() });
      this.book({ ...line, locationId: toId }, shares);
      return shares.flatMap(({ lot, quantity }) => (lot ? { code: lot.code, quantity } : []));
    });
  }

  /** Sets the cost of all that is on hand. Its entry moves nothing, and stands at the first location with stock. */
  revalue(productId: number, unitCost: Decimal, reason?: string | null): void {
    const stock = this.stockOf(productId);
    const level = stock.levels.find(({ onHand }) => onHand.value.isPositive());
    if (!level) throw new Conflict('nothing_on_hand', `${stock.product.sku} has no stock to revalue.`);
    stock.averageCost = unitCost;
    const quantity = Decimal.ZERO;
    this.book({ productId, locationId: level.locationId, quantity, kind: 'revaluation', reason }, [{ quantity }]);
  }

  /** Follows a product whose `tracking` has just been changed: its stock goes into the opening lot, or out of its lots. */
  retrack(productId: number, before: Tracking): void {
    const stock = this.stockOf(productId);
    const { sku, tracking } = stock.product;
    const held = [...stock.lots.values()].filter((lot) => lot.onHand.isPositive());
    const isSingles = before !== 'none' && held.every((lot) => lot.onHand.equals(Decimal.ONE));
    if (tracking === 'serial' && stock.onHand.isPositive() && !isSingles) {
      throw new Conflict(
        'product_has_stock',
        `${sku} has stock without serial numbers. Take it out, switch, and book it in with them.`,
      );
    }
    const lapsed = held.filter((lot) => lot.hasLapsed);
    if (tracking === 'none' && lapsed.length > 0) {
      throw new Conflict(
        'lot_unsellable',
        `Without lots, all of ${sku} could be sold, but ${lapsed[0]!.toString()}. Take that out first.`,
      );
    }
    if (before !== 'none' && tracking !== 'none') return;

    for (const { locationId, onHand } of stock.levels.filter((level) => level.onHand.value.isPositive())) {
      const quantity = onHand.value;
      const change = {
        productId,
        locationId,
        quantity,
        kind: 'transfer',
        reason: `Tracking set to ${tracking}`,
      } as const;
      const inLots = held
        .map((lot) => ({ lot, quantity: lot.onHandAt(locationId) }))
        .filter((share) => share.quantity.isPositive());
      this.book({ ...change, quantity: quantity.negated() }, tracking === 'none' ? inLots : [{ quantity }]);
      this.book(
        change,
        lotsComingIn(stock, quantity, stock.hasLots ? [{ code: OPENING_LOT, quantity }] : undefined, this.today),
      );
    }
  }

  /** Appends an entry for each share, with the sign of `change`. */
  protected book(change: StockChange, shares: LotShare[]): void {
    const { productId, locationId, kind } = change;
    const stock = this.stockOf(productId);
    const { cost, ownCost, takesAverage } = costOf(stock, change);
    // A transfer only changes where stock is, never what it is worth.
    if (change.quantity.isPositive() && kind !== 'transfer') stock.averageIn(change.quantity, cost);
    const unitCost = cost.round(MAX_PLACES);
    const costs = { unitCost, ownCost: ownCost.equals(unitCost) ? null : ownCost, takesAverage };

    shares.forEach(({ lot, quantity: share }, index) => {
      const quantity = change.quantity.isNegative() ? share.negated() : share;
      stock.add(locationId, quantity, lot);
      const onHandAfter = stock.at(locationId).onHand.value;
      this.entries.push({
        ...change,
        ...costs,
        quantity,
        onHandAfter,
        lotCode: lot?.code ?? null,
        isContinued: index > 0,
      });
    });
  }

  /** Adds up the demands on one product first, since it may stand on several lines. */
  protected assertEnough(
    demands: Demand[],
    supplyOf: (stock: ProductStock, locationId?: number) => Decimal,
    advice?: string,
  ): void {
    const totals = new Map<string, Shortage>();
    for (const { productId, locationId, quantity } of demands) {
      const key = `${productId} ${locationId}`;
      const stock = this.stockOf(productId);
      if (stock.product.isKit) throw kitHasNoStock(stock.product.sku);
      const total = totals.get(key) ?? {
        productId,
        sku: stock.product.sku,
        locationId,
        requested: Decimal.ZERO,
        available: supplyOf(stock, locationId),
      };
      totals.set(key, { ...total, requested: total.requested.plus(quantity) });
    }
    const shortages = [...totals.values()].filter(({ requested, available }) => requested.exceeds(available));
    if (shortages.length === 0) return;
    const bound = shortages.find(
      ({ productId, locationId }) => locationId && this.stockOf(productId).at(locationId).uncovered.isPositive(),
    );
    throw insufficientStock(shortages, advice ?? (bound && adviceOnLapsed(bound.productId)));
  }

  private moveOne(change: StockChange): LotShare[] {
    const { productId, locationId, quantity, kind } = change;
    // The reversal of a revaluation has no quantity either.
    if (quantity.isZero() && kind === 'reversal') this.book(change, [{ quantity }]);
    if (quantity.isZero()) return [];
    const stock = this.stockOf(productId);
    if (stock.product.isKit) throw kitHasNoStock(stock.product.sku);
    this.assertOnStep(stock, change);

    const lots = change.mayLackLots ? lotsOfEarlier(stock, change) : change.lots;
    const shares = quantity.isPositive()
      ? lotsComingIn(stock, quantity, lots, this.today)
      : lotsGoingOut(stock, stock.at(locationId), quantity.negated(), lots);
    this.book(change, shares);
    return shares;
  }

  /** An odd rest from before the product had its step may be cleared, and what once moved may move back. */
  private assertOnStep(stock: ProductStock, { locationId, quantity, kind, mayLackLots }: StockChange): void {
    // An import has checked its rows itself, so that one of them does not fail the file.
    const step = kind !== 'import' && stepOf(stock.product);
    if (
      !step ||
      mayLackLots ||
      [quantity, quantity.plus(stock.at(locationId).onHand.value)].some((each) => each.isMultipleOf(step))
    )
      return;
    throw offStep(stock.product.sku, quantity, step);
  }
}

/** The lots of goods that move back, whose product's tracking may have changed since they moved. */
function lotsOfEarlier({ product }: ProductStock, { lots, quantity }: StockChange): LotPartDto[] | undefined {
  if (product.tracking === 'none') return undefined;
  return lots ?? (product.tracking === 'lot' ? [{ code: OPENING_LOT, quantity }] : undefined);
}
