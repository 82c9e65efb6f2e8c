import type { AddressDto } from '../../store/contact.dto.js';
import type { PricedLineDto } from '../pricing/priced-line.dto.js';
import type { BillableLine } from '../pricing/pricing.service.js';

/** What billing needs to know of an order. */
export interface BilledOrder {
  id: number;
  customerId: number | null;
  shippingAddress: AddressDto | null;
}

export type BilledOrderLine = PricedLineDto & BillableLine;
