import type { Decimal } from '../../platform/numbers/decimal.js';
import type { AddressDto } from '../../store/contact.dto.js';
import type { LinePart } from '../../store/line-parts.js';
import type { PricedLineDto } from '../pricing/priced-line.dto.js';
import type { LineAmounts, Shipping } from '../pricing/pricing.js';

/** What billing needs to know of an order. */
export interface BilledOrder extends Shipping {
  id: number;
  customerId: number | null;
  reference: string | null;
  shippingAddress: AddressDto | null;
  pricesIncludeTax: boolean;
  taxExemptReason: string | null;

  lines: BilledOrderLine[];
}

export type BilledOrderLine = PricedLineDto & { quantityShipped: Decimal; quantityReturned: Decimal };

/** Goods of one line that left or came back, and what they had cost the store. */
export type BilledPart = LinePart<BilledOrderLine> & { cost: Decimal };

/** What an order's invoices come to, without those that were voided, for each line's id and for the shipping. */
export type Invoiced = Map<number | 'shipping', LineAmounts>;
