import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { at } from '../common/calls';
import { actions, longText, text } from '../common/DataTable';
import { AS_FILE, FileButton } from '../common/FileButton';
import { formatNumber } from '../common/format';
import { PagedList } from '../common/PagedList';
import { Status } from '../common/Status';
import { Action, Undo } from '../forms/Action';
import { useSession } from '../session/session';
import { CarrierFields } from './OrderActions';

type Line = { lineId: number; quantity: number; sources?: Schemas['SourceDto'][] };

/** Such as "2 × Tea (L1), 1 × Cup". */
export function describeParts(parts: Line[], lines: { id: number; name: string }[]): string {
  return parts
    .map(({ lineId, quantity, sources = [] }) => {
      const lots = sources.flatMap(({ lotCode }) => lotCode ?? []).join(', ');
      return `${formatNumber(quantity)} × ${lines.find(({ id }) => id === lineId)?.name ?? 'a removed line'}${lots && ` (${lots})`}`;
    })
    .join(', ');
}

function ShipmentActions({ shipment }: { shipment: Schemas['ShipmentDto'] }): ReactNode {
  const own = at(shipment.orderId, { shipmentId: shipment.id });
  return (
    <>
      <FileButton
        isSmall
        label="Packing slip"
        load={(api) => api.GET('/api/orders/{id}/shipments/{shipmentId}/pdf', { ...own, ...AS_FILE })}
      />
      <Action<Schemas['PatchShipmentDto']>
        label="Tracking"
        look="small"
        isEdit
        initial={shipment}
        submit={(api, body) => api.PATCH('/api/orders/{id}/shipments/{shipmentId}', { ...own, body })}
      >
        <CarrierFields />
      </Action>
      <Undo
        label="Void"
        title="Void the shipment"
        when={!shipment.voidedAt}
        explanation="The goods are back in stock, and a credit note cancels the invoice. The customer can read the reason."
        submit={(api, body, headers) =>
          api.POST('/api/orders/{id}/shipments/{shipmentId}/void', { ...own, body, headers })
        }
      />
    </>
  );
}

export function Shipments({ order: { id, lines } }: { order: Schemas['OrderDto'] }): ReactNode {
  const { day } = useSession();
  return (
    <>
      <PagedList<Schemas['ShipmentDto']>
        title="Shipments"
        queryKey={['shipments', id]}
        load={(api, query) => api.GET('/api/orders/{id}/shipments', { params: { path: { id }, query } })}
        columns={[
          text('Goods', (shipment) => (
            <>
              {describeParts(shipment.lines, lines)} <Status is={shipment.voidedAt && 'voided'} />
            </>
          )),
          text('Shipped', ({ createdAt }) => day(createdAt)),
          longText('Carrier', ({ carrier, trackingNumber }) => [carrier, trackingNumber].filter(Boolean).join(' ')),
          actions((shipment) => <ShipmentActions shipment={shipment} />),
        ]}
      />
      <PagedList<Schemas['ReturnDto']>
        title="Returns"
        queryKey={['returns', id]}
        load={(api, query) => api.GET('/api/orders/{id}/returns', { params: { path: { id }, query } })}
        columns={[
          text('Goods', (each) => describeParts(each.lines, lines)),
          text('Returned', ({ createdAt }) => day(createdAt)),
          text('Restocked', ({ restock }) => (restock ? 'Yes' : 'No')),
          text('Reason', ({ reason }) => reason),
        ]}
      />
    </>
  );
}
