import { Unprocessable } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { LotPartDto } from '../../store/lot-part.dto.js';
import type { ProductStock } from './product-stock.js';
import type { CauseType, ComponentDto, MovementKind } from './stock.dto.js';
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
  lots?: LotPartDto[];
  /** The goods left before the product had lots, or after it had lost them. */
  mayLackLots?: boolean;
}

/** A movement that is ready to store. */
export type Entry = StockChange &
  Pick<StockMovement, 'unitCost' | 'onHandAfter' | 'ownCost' | 'takesAverage' | 'lotCode' | 'isContinued'>;

/** What an order line took of a product, and has not brought back. */
export interface Origin extends Pick<StockMovement, 'productId' | 'locationId' | 'unitCost'> {
  orderLineId: number;
  /** The last to leave first. What left without a lot has no code. */
  lots: { code: string | null; quantity: string }[];
}

export interface OrderLineQuantity {
  id: number;
  productId: number;
  quantity: Decimal;
  /** Those of a kit, on the order's day. */
  components?: ComponentDto[] | null;
  lots?: LotPartDto[];
}

/** What a line takes of one product: its own, or one of its kit's components. */
export interface Need {
  orderLineId: number;
  productId: number;
  quantity: Decimal;
  /** For a component, how many a kit has. */
  perKit: Decimal | null;
}

export function needsOf({ id: orderLineId, productId, quantity, components }: OrderLineQuantity): Need[] {
  if (!components) return [{ orderLineId, productId, quantity, perKit: null }];
  return components.map((part) => ({
    orderLineId,
    productId: part.productId,
    quantity: part.quantity.times(quantity),
    perKit: part.quantity,
  }));
}

/** The lines' products, with their components. */
export const productsOn = (lines: Pick<OrderLineQuantity, 'productId' | 'components'>[]): { productId: number }[] =>
  lines.flatMap((line) => [line, ...(line.components ?? [])]);

/** The lots that a line names for one of its products. They need no `productId` if only that one has lots. */
export function lotsFor(
  line: OrderLineQuantity,
  productId: number,
  hasLots: (productId: number) => boolean,
): LotPartDto[] | undefined {
  if (!line.lots?.length) return undefined;
  const ids = needsOf(line).map((need) => need.productId);
  const withLots = ids.filter(hasLots);
  const [only] = withLots.length > 1 ? [] : [...withLots, ...ids];
  const unclear = line.lots.find((lot) => !ids.includes(lot.productId ?? only!));
  if (unclear)
    throw new Unprocessable(
      'unknown_lot',
      `The lot ${unclear.code} needs the productId of one of the products of line ${line.id}.`,
    );
  return line.lots.filter((lot) => (lot.productId ?? only) === productId);
}

/** Changes that depend on a product's stock as it stands under the lock. */
export type StockPlan = (stock: ProductStock) => Omit<StockChange, 'productId'>[];

export const productIdsOf = (affected: { productId: number }[]): number[] => [
  ...new Set(affected.map(({ productId }) => productId)),
];

/** For goods that go back the way that a movement took them. */
export function asItMoved({
  lotCode,
  quantity,
}: Pick<StockMovement, 'lotCode' | 'quantity'>): Pick<StockChange, 'lots' | 'mayLackLots'> {
  return { lots: lotCode === null ? undefined : [{ code: lotCode, quantity }], mayLackLots: true };
}

/** For a row of written SQL, whose JSON has plain numbers. */
export function withDecimalComponents<Row extends Pick<OrderLineQuantity, 'components'>>(row: Row): Row {
  if (!row.components?.length) return row;
  return {
    ...row,
    components: row.components.map(({ productId, quantity }) => ({
      productId,
      quantity: Decimal.of(quantity.toString()),
    })),
  };
}
