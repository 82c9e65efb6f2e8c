import type { Printout } from '../../billing/pdf/printout.js';
import type { LocationDto } from '../../inventory/locations/location.dto.js';
import type { Currency } from '../../platform/numbers/currency.js';
import { dayOf } from '../../platform/validation/time.js';
import type { SellerDto } from '../../store/seller.dto.js';
import type { SupplierDto } from '../suppliers/supplier.dto.js';
import type { PurchaseOrderDto } from './purchase-order.dto.js';

interface Parties {
  seller: SellerDto;
  supplier: SupplierDto;
  /** Missing if it has been deleted. */
  location?: LocationDto;
}

export function purchaseOrderPrintout(
  order: PurchaseOrderDto,
  { seller, supplier, location }: Parties,
  currency: Currency,
  timeZone: string,
): Printout {
  const { id, createdAt, expectedAt, reference, status, lines, total } = order;
  const { places, code } = currency;
  return {
    title: `Purchase order ${id}`,
    fileName: `purchase-order-${id}`,
    createdAt,
    seller,
    parties: [
      ['Supplier', { name: supplier.name, email: supplier.email, address: null }],
      ['Deliver to', { name: seller.name, address: location?.address ?? seller.address }],
    ],
    facts: [
      ['Date', dayOf(createdAt, timeZone)],
      ['Expected', expectedAt && dayOf(expectedAt, timeZone)],
      ['Reference', reference],
      ['Location', location?.name ?? null],
      ['Status', status === 'cancelled' ? status : null],
    ],
    table: {
      columns: [
        { title: 'Item', isText: true },
        { title: 'Quantity', width: 65 },
        { title: 'Unit cost', width: 70 },
        { title: 'Amount', width: 80 },
      ],
      rows: lines.map(({ name, sku, quantity, unitCost }) => [
        [name, sku],
        quantity.toString(),
        unitCost.toFixed(Math.max(places, unitCost.places)),
        currency.round(quantity.times(unitCost)).toFixed(places),
      ]),
    },
    totals: [{ label: 'Total before tax', value: `${total.toFixed(places)} ${code}`, isBold: true }],
    notes: [],
  };
}
