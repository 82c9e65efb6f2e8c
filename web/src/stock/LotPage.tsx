import type { InvenTrackClient, Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { at, type Call, useLoad, usePageId } from '../common/calls';
import { DataTable, figure, longText, text } from '../common/DataTable';
import { formatNumber, inWords } from '../common/format';
import { Loaded } from '../common/Loaded';
import { OrderLink } from '../common/names';
import { Facts, Page, Section } from '../common/Page';
import { Action, Confirm } from '../forms/Action';
import { TextField } from '../forms/fields';
import { HistoryList } from '../history/HistoryList';
import { useSession } from '../session/session';
import { LotLabels, LotPlaces, LotStatus } from './stock-columns';

function Trace({ id }: { id: number }): ReactNode {
  const { day } = useSession();
  const query = useLoad(['trace', id], (api) => api.GET('/api/lots/{id}/trace', at(id)));
  return (
    <Loaded query={query}>
      {({ receipts, shipments }) => (
        <>
          <Section title="Who got it">
            <DataTable<Schemas['LotShipmentDto']>
              rows={shipments}
              empty="None of it has been shipped."
              columns={[
                text('Order', ({ orderId }) => <OrderLink id={orderId} />),
                longText(
                  'Customer',
                  ({ customerId, customerName }) =>
                    customerName && <Link to={`/customers/${customerId}`}>{customerName}</Link>,
                ),
                text('Shipped', ({ createdAt }) => day(createdAt)),
                figure('Quantity', ({ quantity }) => formatNumber(quantity)),
                figure('Returned', ({ quantityReturned }) => formatNumber(quantityReturned)),
              ]}
            />
          </Section>
          <Section title="Where it came from">
            <DataTable<Schemas['LotReceiptDto']>
              rows={receipts}
              columns={[
                text('Source', ({ purchaseOrderId, supplierName, kind }) =>
                  purchaseOrderId ? (
                    <Link to={`/purchase-orders/${purchaseOrderId}`}>{supplierName}</Link>
                  ) : (
                    inWords(kind)
                  ),
                ),
                text('Came', ({ createdAt }) => day(createdAt)),
                figure('Quantity', ({ quantity }) => formatNumber(quantity)),
              ]}
            />
          </Section>
        </>
      )}
    </Loaded>
  );
}

export default function LotPage(): ReactNode {
  const [id, { day }] = [usePageId(), useSession()];
  const query = useLoad(['lot', id], (api) => api.GET('/api/lots/{id}', at(id)));
  const patch = (api: InvenTrackClient, body: Schemas['PatchLotDto']): Call =>
    api.PATCH('/api/lots/{id}', { ...at(id), body });
  return (
    <Loaded query={query}>
      {(lot) => (
        <Page
          title={`Lot ${lot.code}`}
          status={<LotStatus lot={lot} />}
          actions={
            <>
              <LotLabels id={id} />
              <Action label="Edit expiry" isEdit initial={lot} submit={patch}>
                <TextField name="expiresOn" label="Expires on" type="date" />
              </Action>
              <Confirm
                label="Block"
                title="Block the lot"
                isDanger
                when={!lot.isBlocked}
                explanation="It will not be shipped, even to orders that have reserved it."
                submit={(api) => patch(api, { isBlocked: true })}
              />
              <Confirm
                label="Unblock"
                title="Unblock the lot"
                when={lot.isBlocked}
                explanation="It can be sold again."
                submit={(api) => patch(api, { isBlocked: false })}
              />
            </>
          }
        >
          <Section>
            <Facts
              of={{
                Product: (
                  <Link to={`/products/${lot.productId}?lot=${encodeURIComponent(lot.code)}`}>{lot.productName}</Link>
                ),
                Expires: lot.expiresOn && day(lot.expiresOn),
                'On hand': lot.onHand > 0 ? <LotPlaces lot={lot} /> : 'None',
              }}
            />
          </Section>
          <Trace id={id} />
          <HistoryList title="History" filter={{ resource: 'lot', resourceId: id }} />
        </Page>
      )}
    </Loaded>
  );
}
