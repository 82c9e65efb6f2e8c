import type { CustomerDto } from '../../customers/customer.dto.js';
import type { SellerDto } from '../../store/seller.dto.js';
import type { BilledOrder } from './billed-order.js';
import type { DocumentHeader } from './document-sql.js';

export function headerOf(order: BilledOrder, customer: CustomerDto | undefined, seller: SellerDto): DocumentHeader {
  const {
    id: orderId,
    reference: orderReference,
    customerId,
    shippingAddress,
    pricesIncludeTax,
    taxExemptReason,
  } = order;
  const billTo = {
    name: customer?.name ?? null,
    address: customer?.address ?? shippingAddress,
    taxId: customer?.taxId ?? null,
  };
  return {
    orderId,
    orderReference,
    customerId,
    sellerAtIssue: seller,
    billTo,
    shippingAddress,
    pricesIncludeTax,
    taxExemptReason,
  };
}
