import { Conflict } from '../../platform/failures.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { LotStock } from './lot-stock.js';
import type { MovementDto } from './stock.dto.js';

export interface Shortage {
  productId: number;
  sku: string;
  locationId?: number;
  lotCode?: string;
  requested: Decimal;
  available: Decimal;
}

const NAMED_SHORTAGES = 20;

export function insufficientStock(shortages: Shortage[], advice = ''): Conflict {
  const named = shortages.slice(0, NAMED_SHORTAGES).map(({ sku, locationId, lotCode, requested, available }) => {
    const where = locationId ? ` at location ${locationId}` : '';
    return `${sku}${lotCode ? `, lot ${lotCode}` : ''}: ${requested.toString()} requested, ${available.toString()} available${where}`;
  });
  return new Conflict('insufficient_stock', `Not enough stock. ${named.join('; ')}. ${advice}`.trim(), { shortages });
}

const INSTEAD =
  'To correct the cost of goods that were sold, void their shipments first, and ship again afterwards. Else revalue the product, or adjust its stock.';

export const ADVICE_TO_UNDO = `The goods must lie unreserved where they came in: transfer them back, or edit or cancel the orders that have reserved them. ${INSTEAD}`;

export const ADVICE_TO_RESERVE_AGAIN =
  'The order must reserve its goods again. Make their location sellable, or bring stock in; or take them back as a return.';

export const adviceOnLapsed = (productId: number): string =>
  `Orders have reserved stock that has expired or is blocked. Bring other stock in, or edit or cancel them: GET /api/orders?productId=${productId}&toShip=true.`;

export function goodsWereNeeded({ id, kind }: MovementDto, sku: string): Conflict {
  const detail = `Without these goods there would not have been enough of ${sku} for movement ${id} (${kind}). Undo that first. ${INSTEAD}`;
  return new Conflict('goods_needed', detail, { movementId: id });
}

export function locationIsReserved(locationId: number, stuck: { orderId: number; sku: string }[]): Conflict {
  const first = stuck.slice(0, NAMED_SHORTAGES);
  const named = first.map(({ orderId, sku }) => `order ${orderId} (${sku})`).join(', ');
  const detail = `Stock at location ${locationId} is reserved, and cannot be reserved elsewhere, for ${named}. Ship or cancel these orders, or bring stock to a sellable location and change the locationId of those that name this one.`;
  return new Conflict('location_reserved', detail, { orderId: first[0]?.orderId });
}

export function lotsHaveLapsed(sku: string, lots: LotStock[]): Conflict {
  const named = lots.slice(0, NAMED_SHORTAGES).join(', ');
  return new Conflict('lot_unsellable', `${sku} cannot be shipped: ${named}. Bring other stock in, or ship less.`);
}

export const kitHasNoStock = (sku: string): Conflict =>
  new Conflict('product_is_kit', `${sku} is a kit, and has no stock of its own. Name its components instead.`);
