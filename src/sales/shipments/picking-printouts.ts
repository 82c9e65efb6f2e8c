import type { Printout, Table } from '../../billing/pdf/printout.js';
import type { CatalogueEntry } from '../../catalogue/products/catalogue.service.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { dayOf } from '../../platform/validation/time.js';
import type { SellerDto } from '../../store/seller.dto.js';
import type { StoreDto } from '../../store/store.dto.js';
import type { OrderDto } from '../orders/order.dto.js';
import type { PickListDto } from './pick-list.dto.js';
import type { ShipmentDto, SourceDto } from './shipment.dto.js';

function heading(order: OrderDto, seller: SellerDto): Pick<Printout, 'seller' | 'parties' | 'totals'> {
  return {
    seller,
    parties: [['Deliver to', { name: order.customerName, address: order.shippingAddress }]],
    totals: [],
  };
}

const factsOf = ({ id, reference }: OrderDto): Printout['facts'] => [
  ['Order', `${id}`],
  ['Reference', reference],
];

export function pickListPrintout(
  order: OrderDto,
  { picks, obstacles }: PickListDto,
  { seller, timeZone }: StoreDto,
): Printout {
  return {
    ...heading(order, seller),
    title: `Pick list ${order.id}`,
    fileName: `pick-list-${order.id}`,
    createdAt: order.createdAt,
    facts: [
      ['Ordered', dayOf(order.orderedAt, timeZone)],
      ...factsOf(order),
      ['Status', order.status === 'held' ? 'Held: do not ship yet' : null],
    ],
    table: {
      columns: [
        { title: 'Location', isText: true, width: 95 },
        { title: 'Item', isText: true },
        { title: 'Lot', isText: true, width: 105 },
        { title: 'Quantity', width: 60 },
        { title: 'Picked', width: 40 },
      ],
      rows: picks.map(({ locationName, name, sku, lotCode, quantity }) => [
        locationName ?? '',
        [name, sku],
        lotCode ?? '',
        quantity.toString(),
        '☐',
      ]),
    },
    notes: [
      ['Not to be picked', obstacles.map(({ message }) => message).join('\n')],
      ['Note', order.note],
    ],
  };
}

/** An item's row. Several lots get a row each below it, since a row cannot run over a page's end. */
function withLots(item: [string, string], sources: SourceDto[], ordered: string, enclosed: Decimal): Table['rows'] {
  const sums = new Map<string, Decimal>();
  for (const { lotCode, quantity } of sources)
    if (lotCode !== null) sums.set(lotCode, quantity.plus(sums.get(lotCode) ?? Decimal.ZERO));
  const lots = [...sums].map(([lotCode, quantity]) => ({ lotCode, quantity }));
  const [only] = lots.length === 1 ? lots : [];
  const below = only ? [] : lots.map(({ lotCode, quantity }) => ['', `${quantity.toString()} × ${lotCode}`, '', '']);
  return [[item, only?.lotCode ?? '', ordered, enclosed.toString()], ...below];
}

/** It goes into the parcel, and so has no prices. `products` names the components of kits. */
export function packingSlipPrintout(
  order: OrderDto,
  shipment: ShipmentDto,
  products: Map<number, CatalogueEntry>,
  { seller, timeZone }: StoreDto,
): Printout {
  const linesById = new Map(order.lines.map((line) => [line.id, line]));

  const rows = shipment.lines.flatMap(({ lineId, quantity, sources }): Table['rows'] => {
    // An edit may have removed the line of a voided shipment.
    const line = linesById.get(lineId);
    if (!line) return [];
    const parts = (line.components ?? []).flatMap(({ productId, quantity: perKit }) => {
      const { name = `Product ${productId}`, sku = '' } = products.get(productId) ?? {};
      return withLots(
        [`– ${name}`, sku],
        sources.filter((source) => source.productId === productId),
        '',
        perKit.times(quantity),
      );
    });
    return [
      ...withLots([line.name, line.sku], line.components ? [] : sources, line.quantity.toString(), quantity),
      ...parts,
    ];
  });
  return {
    ...heading(order, seller),
    title: `Packing slip ${shipment.id}`,
    fileName: `packing-slip-${shipment.id}`,
    createdAt: shipment.createdAt,
    facts: [
      ['Status', shipment.voidedAt && 'Voided'],
      ['Date', dayOf(shipment.createdAt, timeZone)],
      ...factsOf(order),
      ['Carrier', shipment.carrier],
      ['Tracking', shipment.trackingNumber],
    ],
    table: {
      columns: [
        { title: 'Item', isText: true },
        { title: 'Lots', isText: true, width: 150 },
        { title: 'Ordered', width: 55 },
        { title: 'Enclosed', width: 55 },
      ],
      rows,
    },
    notes: [['Note', order.note]],
  };
}
