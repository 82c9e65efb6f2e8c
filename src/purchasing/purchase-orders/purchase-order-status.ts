import { Conflict } from '../../platform/failures.js';
import type { PurchaseOrderDto, PurchaseOrderStatus } from './purchase-order.dto.js';

type Action = 'cancel' | 'receivePart' | 'receiveRest';

/** What each action makes of a purchase order. One that is not listed is refused. */
const TRANSITIONS: Record<PurchaseOrderStatus, Partial<Record<Action, PurchaseOrderStatus>>> = {
  open: { cancel: 'cancelled', receivePart: 'partially_received', receiveRest: 'received' },
  partially_received: { cancel: 'cancelled', receivePart: 'partially_received', receiveRest: 'received' },
  received: {},
  cancelled: { cancel: 'cancelled' },
};

/** Goods are still expected. The view `open_purchase_order_lines` tells other areas. */
export const OPEN_STATUSES: PurchaseOrderStatus[] = ['open', 'partially_received'];

export function statusAfter(
  { id, status }: Pick<PurchaseOrderDto, 'id' | 'status'>,
  action: Action,
): PurchaseOrderStatus {
  const next = TRANSITIONS[status][action];
  if (next) return next;
  throw new Conflict(`purchase_order_${status}`, `Purchase order ${id} is already ${status}.`);
}

export function assertAllows(order: Pick<PurchaseOrderDto, 'id' | 'status'>, action: Action): void {
  statusAfter(order, action);
}
