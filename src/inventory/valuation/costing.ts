import { Decimal, MAX_PLACES } from '../../platform/numbers/decimal.js';
import { FifoLayers, Layer } from './layers.js';

// A replay may cover the whole ledger, so this is in scaled integers, which are many times faster than Decimal.
// Quantities have 4 places and unit costs 12. Values have 20, so dividing them loses nothing that shows.

/** Places kept of a cost that was worked out, so that its rounding stays far below a cent of any stock's value. */
export const EXACT_COST_PLACES = 12;
const VALUE_PLACES = 20;
const TO_VALUE = 10n ** BigInt(VALUE_PLACES - MAX_PLACES - EXACT_COST_PLACES);

/** A movement, as far as it bears on value. */
export interface Step {
  id: number;
  kind: string;
  quantity: bigint;
  unitCost: bigint;
  /** It came in without a cost of its own, so `unitCost` counts only if there was no average yet. */
  takesAverage: boolean;
  orderLineId: number | null;
  correctsId: number | null;
}

export interface Holding {
  quantity: Decimal;
  fifoValue: Decimal;
  averageValue: Decimal;
}

type SavedLayer = [quantity: string, value: string];

/** All that it takes to go on with later movements, unless they refer to earlier ones. */
export interface CostingState {
  layers: SavedLayer[];
  pool: SavedLayer;
  lastPool: SavedLayer;
}

/** The same goods, valued by each method. */
interface Goods {
  fifo: Layer;
  average: Layer;
}

/** The ledger takes out more than it had put in, as it would without goods that were needed. */
export class OverdrawnError extends Error {
  constructor(readonly movementId: number) {
    super(`Movement ${movementId} takes out more than the ledger had put in`);
  }
}

// Cut to 12 places first, so that a value which division left a hair under half a cent still rounds up.
const toAmount = (value: bigint): Decimal => Decimal.of(`${value}e-${VALUE_PLACES}`).round(EXACT_COST_PLACES);
const toQuantity = (quantity: bigint): Decimal => Decimal.of(`${quantity}e-${MAX_PLACES}`);
const save = ({ quantity, value }: Layer): SavedLayer => [`${quantity}`, `${value}`];
const restore = ([quantity, value]: SavedLayer): Layer => new Layer(BigInt(quantity), BigInt(value));

/** Follows the cost of one product's stock through its movements, by FIFO and by moving average. */
export class Costing {
  private layers: FifoLayers;
  /** All stock as one layer, which makes it a moving average. */
  private readonly pool: Layer;
  /** The pool as it last was before it ran empty. */
  private lastPool: Layer;
  /** What left for each order line and has not come back. */
  private readonly shipped = new Map<number, Goods>();
  private lastRevaluationId = 0;

  constructor(state?: CostingState) {
    this.layers = new FifoLayers(state?.layers.map(restore));
    this.pool = state ? restore(state.pool) : new Layer();
    this.lastPool = state ? restore(state.lastPool) : new Layer();
  }

  get state(): CostingState {
    return { layers: this.layers.held.map(save), pool: save(this.pool), lastPool: save(this.lastPool) };
  }

  get holding(): Holding {
    return {
      quantity: toQuantity(this.pool.quantity),
      fifoValue: toAmount(this.layers.held.reduce((sum, { value }) => sum + value, 0n)),
      averageValue: toAmount(this.pool.value),
    };
  }

  /** While nothing is on hand, this is the average that the last stock had. */
  get averageCost(): Decimal {
    const { quantity, value } = this.averaged;
    if (quantity === 0n) return Decimal.ZERO;
    return Decimal.of(`${value / quantity}e-${VALUE_PLACES - MAX_PLACES}`).round(EXACT_COST_PLACES);
  }

  /** By moving average, for what has not come back. */
  costOfLine(orderLineId: number): Decimal {
    return toAmount(this.shipped.get(orderLineId)?.average.value ?? 0n);
  }

  apply(step: Step): void {
    if (step.kind === 'revaluation') this.revalue(step);
    else if (step.quantity > 0n) this.receive(step);
    else this.issue(step);
  }

  private get averaged(): Layer {
    return this.pool.quantity > 0n ? this.pool : this.lastPool;
  }

  private revalue({ id, unitCost }: Step): void {
    const { quantity } = this.pool;
    this.pool.value = quantity * unitCost * TO_VALUE;
    this.layers = new FifoLayers([new Layer(quantity, this.pool.value, id)]);
    this.lastRevaluationId = id;
  }

  private receive({ id, quantity, unitCost, takesAverage, orderLineId }: Step): void {
    const { averaged } = this;
    const isAtAverage = takesAverage && averaged.value > 0n;
    const value = isAtAverage ? (averaged.value * quantity) / averaged.quantity : quantity * unitCost * TO_VALUE;

    // A return comes back at the cost at which it left under each method.
    const away = orderLineId === null ? undefined : this.shipped.get(orderLineId);
    const isReturn = away !== undefined && away.fifo.quantity >= quantity;
    this.layers.receive(new Layer(quantity, isReturn ? away.fifo.take(quantity).value : value, id));
    this.pool.add(isReturn ? away.average.take(quantity) : new Layer(quantity, value));
  }

  private issue({ id, kind, quantity: change, unitCost, orderLineId, correctsId }: Step): void {
    const { pool } = this;
    const quantity = -change;
    if (quantity > pool.quantity) throw new OverdrawnError(id);
    if (quantity === pool.quantity) this.lastPool = new Layer(pool.quantity, pool.value);

    // Goods go back to the supplier at the cost at which they came, unless they have been revalued since.
    const receiptId = kind === 'supplier_return' && correctsId! > this.lastRevaluationId ? correctsId! : undefined;
    const fifo = this.layers.issue(quantity, receiptId);
    const ownValue = quantity * unitCost * TO_VALUE;
    // What stays cannot be worth less than nothing, and an empty shelf is worth nothing.
    const leavesAtOwnCost = receiptId !== undefined && quantity < pool.quantity && ownValue <= pool.value;
    if (leavesAtOwnCost) return pool.add(new Layer(change, -ownValue));
    const average = pool.take(quantity);

    if (orderLineId === null) return;
    const away = this.shipped.get(orderLineId);
    if (!away) this.shipped.set(orderLineId, { fifo, average });
    away?.fifo.add(fifo);
    away?.average.add(average);
  }
}
