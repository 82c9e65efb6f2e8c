import { Conflict } from '../../platform/failures.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import type { OrderDto, OrderLineDto, OrderStatus } from './order.dto.js';

export const unshipped = ({ quantity, quantityShipped }: OrderLineDto): Decimal => quantity.minus(quantityShipped);

/** What a line has reserved, or of an untracked product all that is left. */
export const shippable = (line: OrderLineDto): Decimal => unshipped(line).minus(line.quantityBackordered);

type Action = 'edit' | 'confirm' | 'expire' | 'cancel' | 'ship';

/** What each action makes of an order. One that is not listed is refused, and one that keeps the status can be repeated. */
const TRANSITIONS: Record<OrderStatus, Partial<Record<Action, OrderStatus>>> = {
  held: { edit: 'held', confirm: 'confirmed', expire: 'expired', cancel: 'cancelled' },
  confirmed: {
    edit: 'confirmed',
    confirm: 'confirmed',
    cancel: 'cancelled',
    ship: 'partially_shipped',
  },
  partially_shipped: { edit: 'partially_shipped', cancel: 'cancelled', ship: 'partially_shipped' },
  shipped: {},
  cancelled: { cancel: 'cancelled' },
  expired: { cancel: 'expired' },
};

const PARTICIPLES: Record<Action, string> = {
  edit: 'edited',
  confirm: 'confirmed',
  expire: 'expired',
  cancel: 'cancelled',
  ship: 'shipped',
};

/** An open order has stock reserved for what it has not shipped. The view `open_order_lines` tells other areas. */
export const OPEN_STATUSES: OrderStatus[] = ['held', 'confirmed', 'partially_shipped'];

export const SHIPPABLE_STATUSES = OPEN_STATUSES.filter((status) => 'ship' in TRANSITIONS[status]);

/** The order came to nothing, or to less than was ordered. */
export const ABANDONED_STATUSES: OrderStatus[] = ['cancelled', 'expired'];

export const allows = ({ status }: Pick<OrderDto, 'status'>, action: Action): boolean => action in TRANSITIONS[status];

export function statusAfter({ id, status }: Pick<OrderDto, 'id' | 'status'>, action: Action): OrderStatus {
  const next = TRANSITIONS[status][action];
  if (next) return next;
  throw new Conflict(
    `order_${status}`,
    `Order ${id} is ${status.replace('_', ' ')} and cannot be ${PARTICIPLES[action]}.`,
  );
}

/** Once an order is confirmed and until it is cancelled, its status follows from how much of it has been shipped. */
export function statusWithLines(
  status: OrderStatus,
  lines: Pick<OrderLineDto, 'quantity' | 'quantityShipped'>[],
): OrderStatus {
  if (status === 'held' || ABANDONED_STATUSES.includes(status)) return status;
  if (lines.every(({ quantity, quantityShipped }) => quantity.equals(quantityShipped))) return 'shipped';
  return lines.some(({ quantityShipped }) => quantityShipped.isPositive()) ? 'partially_shipped' : 'confirmed';
}

export function assertAllows(order: Pick<OrderDto, 'id' | 'status'>, action: Action): void {
  statusAfter(order, action);
}

/** The data of an order's events. */
export function summaryOf({ id, customerId, reference, status, total }: OrderDto): Record<string, unknown> {
  return { id, customerId, reference, status, total };
}
