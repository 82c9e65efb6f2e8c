import { Conflict } from '../platform/failures.js';
import type { Decimal } from '../platform/numbers/decimal.js';
import type { OrderDto, OrderLineDto, OrderStatus } from './order.dto.js';

export const unshipped = ({ quantity, quantityShipped }: OrderLineDto): Decimal => quantity.minus(quantityShipped);

/** `action` is as in "cannot be edited". */
export function assertStatus({ id, status }: OrderDto, allowed: OrderStatus[], action: string): void {
  if (allowed.includes(status)) return;
  throw new Conflict(`order_${status}`, `Order ${id} is ${status.replace('_', ' ')} and cannot be ${action}.`);
}

/** The data of an order's events. */
export function summaryOf({ id, customerId, reference, status, total }: OrderDto): Record<string, unknown> {
  return { id, customerId, reference, status, total };
}
