import { Failure, InvalidInput } from '../../platform/failures.js';
import type { StoreDto } from '../../store/store.dto.js';
import type { DraftLine } from './order-lines.js';
import type { PlaceOrderDto } from './order.dto.js';

const STAFF_ONLY_FIELDS = [
  'shippingAmount',
  'shippingPrice',
  'shippingTaxRate',
  'discountAmount',
  'orderedAt',
  'locationId',
] as const;
const STAFF_ONLY_LINE_FIELDS = ['unitPrice', 'discount', 'taxRate'] as const;

/** Without this a customer could get goods free, by ordering quantities so small that their price rounds to 0. */
export function assertNoFreeLine(lines: DraftLine[]): void {
  const index = lines.findIndex(({ net, tax, unitPrice }) => net.plus(tax).isZero() && unitPrice.isPositive());
  if (index >= 0) throw InvalidInput.of(`lines[${index}].quantity`, 'is too small to be charged for');
}

/** The order as a customer may place it: for themselves, and on the shop's terms. */
export function asOwnOrder(input: PlaceOrderDto, customerId: number): PlaceOrderDto {
  const fields = [
    ...((input.customerId ?? customerId) === customerId ? [] : ['customerId']),
    ...STAFF_ONLY_FIELDS.filter((field) => input[field] !== undefined),
    ...input.lines.flatMap((line, index) =>
      STAFF_ONLY_LINE_FIELDS.filter((field) => line[field] !== undefined).map((field) => `lines[${index}].${field}`),
    ),
  ];
  if (fields.length === 0) return { ...input, customerId };
  const errors = fields.slice(0, 50).map((field) => ({ field, message: 'cannot be set by a customer' }));
  throw new Failure('forbidden', 'forbidden', `A customer cannot set ${fields[0]}.`, { errors });
}

/** The store may limit how long customers can tie up stock without paying. */
export function ownHoldSeconds(asked: number | undefined, { customerHoldSeconds }: StoreDto): number | undefined {
  return customerHoldSeconds === null ? asked : Math.min(asked ?? Infinity, customerHoldSeconds);
}
