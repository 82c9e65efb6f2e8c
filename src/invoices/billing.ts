import type { Currency } from '../platform/numbers/currency.js';
import type { Decimal } from '../platform/numbers/decimal.js';
import type { AddressDto } from '../platform/validation/common.dto.js';
import type { LinePart } from '../platform/validation/lines.js';
import type { BilledLineDto } from './invoice.dto.js';
import type { PricedLineDto } from './priced-line.dto.js';
import { pricePart } from './pricing.js';

/** What billing needs to know of an order. */
export interface BilledOrder {
  id: number;
  customerId: number | null;
  shippingAddress: AddressDto | null;
}

export type BillableLine = PricedLineDto & { quantityShipped: Decimal; quantityReturned: Decimal };

/** Prices parts of an order's lines, each following on from the quantity that `done` names. */
export function billParts(
  parts: LinePart<BillableLine>[],
  done: 'quantityShipped' | 'quantityReturned',
  currency: Currency,
): Omit<BilledLineDto, 'id'>[] {
  return parts.map(({ line, quantity }) => ({
    ...line,
    lineId: line.id,
    quantity,
    ...pricePart(line, line[done], quantity, currency),
  }));
}
