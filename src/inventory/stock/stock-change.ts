import type { Decimal } from '../../platform/numbers/decimal.js';
import type { ProductStock } from './product-stock.js';
import type { CauseType, MovementKind } from './stock.dto.js';
import type { StockMovement } from './stock.entity.js';

/** Why stock moves. */
export interface Cause {
  kind: MovementKind;
  reason?: string | null;
  causeType?: CauseType | null;
  causeId?: number | null;
  documentId?: number | null;
  orderLineId?: number | null;
  purchaseLineId?: number | null;
  correctsId?: number | null;
  /** The quantity is the difference to a figure that somebody set. */
  isCount?: boolean;
}

export interface StockChange extends Cause {
  productId: number;
  locationId: number;
  quantity: Decimal;
  /** The cost of stock that comes in, or that goes back as it came. */
  unitCost?: Decimal;
}

/** A movement that is ready to store. */
export type Entry = StockChange & Pick<StockMovement, 'unitCost' | 'onHandAfter' | 'ownCost' | 'takesAverage'>;

export interface OrderLineQuantity {
  id: number;
  productId: number;
  quantity: Decimal;
}

/** Changes that depend on a product's stock as it stands under the lock. */
export type StockPlan = (stock: ProductStock) => Omit<StockChange, 'productId'>[];

export const productIdsOf = (affected: { productId: number }[]): number[] => [
  ...new Set(affected.map(({ productId }) => productId)),
];
