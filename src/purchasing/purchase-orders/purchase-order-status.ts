import { Conflict } from '../../platform/failures.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { PurchaseOrderDto, PurchaseOrderLineDto, PurchaseOrderStatus } from './purchase-order.dto.js';

type Action = 'cancel' | 'edit' | 'receive' | 'receiveExcess';

/** What can be done to a purchase order. Unless it is cancelled, its status then follows from its lines. */
const ALLOWED: Record<PurchaseOrderStatus, Action[]> = {
  open: ['cancel', 'edit', 'receive', 'receiveExcess'],
  partially_received: ['cancel', 'edit', 'receive', 'receiveExcess'],
  received: ['edit', 'receiveExcess'],
  cancelled: ['cancel'],
};

/** Goods are still expected. The view `open_purchase_order_lines` tells other areas. */
export const OPEN_STATUSES: PurchaseOrderStatus[] = ['open', 'partially_received'];

type Progress = Pick<PurchaseOrderLineDto, 'quantity' | 'quantityReceived'>;

export const outstanding = ({ quantity, quantityReceived }: Progress): Decimal =>
  Decimal.max(quantity.minus(quantityReceived), Decimal.ZERO);

/** Received, and not sent back. */
export const kept = ({ quantityReceived, quantityReturned }: PurchaseOrderLineDto): Decimal =>
  quantityReceived.minus(quantityReturned);

export function statusWith(lines: Progress[], present: PurchaseOrderStatus): PurchaseOrderStatus {
  if (present === 'cancelled') return present;
  if (lines.every((line) => outstanding(line).isZero())) return 'received';
  return lines.some(({ quantityReceived }) => quantityReceived.isPositive()) ? 'partially_received' : 'open';
}

export function assertAllows({ id, status }: Pick<PurchaseOrderDto, 'id' | 'status'>, action: Action): void {
  if (ALLOWED[status].includes(action)) return;
  const advice = action === 'receive' && status === 'received' ? ' To take more, send allowExcess: true.' : '';
  throw new Conflict(`purchase_order_${status}`, `Purchase order ${id} is already ${status}.${advice}`);
}
