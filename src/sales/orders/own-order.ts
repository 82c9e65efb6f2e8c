import { Failure, InvalidInput } from '../../platform/failures.js';
import type { DraftLine } from './order-lines.js';
import type { PlaceOrderDto } from './order.dto.js';

const SHOP_DECIDES = ['shippingAmount', 'orderedAt', 'locationId'] as const;
const SHOP_DECIDES_ON_LINES = ['unitPrice', 'discount', 'taxRate'] as const;

/** Else a customer could get goods free, in slivers that each round to nothing. */
export function assertNoFreeLine(lines: DraftLine[]): void {
  const index = lines.findIndex(({ net, unitPrice }) => net.isZero() && unitPrice.isPositive());
  if (index >= 0) throw InvalidInput.of(`lines[${index}].quantity`, 'is too small to be charged for');
}

/** The order as a customer may place it: for themselves, and on the shop's terms. */
export function asOwnOrder(input: PlaceOrderDto, customerId: number): PlaceOrderDto {
  const fields = [
    ...((input.customerId ?? customerId) === customerId ? [] : ['customerId']),
    ...SHOP_DECIDES.filter((field) => input[field] !== undefined),
    ...input.lines.flatMap((line, index) =>
      SHOP_DECIDES_ON_LINES.filter((field) => line[field] !== undefined).map((field) => `lines[${index}].${field}`),
    ),
  ];
  if (fields.length === 0) return { ...input, customerId };
  const errors = fields.slice(0, 50).map((field) => ({ field, message: 'cannot be set by a customer' }));
  throw new Failure('forbidden', 'forbidden', `A customer cannot set ${fields[0]}.`, { errors });
}
