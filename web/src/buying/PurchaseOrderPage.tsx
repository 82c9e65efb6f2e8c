import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { at, useLoad, usePageId } from '../common/calls';
import { actions, type Column, DataTable, figure, text } from '../common/DataTable';
import { AS_FILE, FileButton } from '../common/FileButton';
import { exact, formatNumber } from '../common/format';
import { Loaded } from '../common/Loaded';
import { LocationName, Named, SupplierName } from '../common/names';
import { Facts, Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { Status } from '../common/Status';
import { Action, Confirm, Undo } from '../forms/Action';
import { CheckField, Fields, LocationField, TextField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { type Part, PartsField, partsOf, takenOf } from '../forms/stock-fields';
import { HistoryList } from '../history/HistoryList';
import { describeParts } from '../orders/Shipments';
import { useSession } from '../session/session';
import { EditPurchase } from './PurchaseForm';

type Purchase = Schemas['PurchaseOrderDto'];

function Receive({ order }: { order: Purchase }): ReactNode {
  const lines = order.lines.map((line) => ({
    ...line,
    left: Math.max(0, exact(line.quantity - line.quantityReceived)),
  }));
  return (
    <Action<{ lines: Part[] }>
      label="Receive"
      title="Receive goods"
      okText="Book them in"
      look={order.status === 'received' ? undefined : 'primary'}
      when={order.status !== 'cancelled'}
      width={600}
      initial={{ lines: partsOf(lines, true) }}
      submit={(api, body, headers) =>
        api.POST('/api/purchase-orders/{id}/receipts', {
          ...at(order.id),
          body: { ...body, lines: takenOf(body.lines) },
          headers,
        })
      }
    >
      <PartsField lines={lines} comesIn />
      <NumberField name="extraCost" label="Freight and duty" extra="It is spread into the cost of these goods." />
      <CheckField name="allowExcess" label="Take more than was ordered" />
    </Action>
  );
}

function SendBack({ order }: { order: Purchase }): ReactNode {
  const lines = order.lines
    .map(({ id, productId, name, sku, quantityReceived, quantityReturned }) => ({
      id,
      productId,
      name,
      sku,
      left: exact(quantityReceived - quantityReturned),
    }))
    .filter(({ left }) => left > 0);
  return (
    <Action<{ lines: Part[] }>
      label="Send back"
      title="Send goods back to the supplier"
      okText="Book them out"
      when={lines.length > 0}
      initial={{ lines: partsOf(lines, false) }}
      submit={(api, body, headers) =>
        api.POST('/api/purchase-orders/{id}/returns', {
          ...at(order.id),
          body: { ...body, lines: takenOf(body.lines) },
          headers,
        })
      }
    >
      <PartsField lines={lines} />
      <Fields>
        <LocationField label="From" placeholder="Where they came in" />
        <TextField name="reason" label="Reason" />
      </Fields>
    </Action>
  );
}

function Deliveries({ order: { id, lines } }: { order: Purchase }): ReactNode {
  const { day, money } = useSession();
  const goods = <Row extends Schemas['ReceiptDto'] | Schemas['SupplierReturnDto']>(): Column<Row>[] => [
    text('Goods', (each) => (
      <>
        {describeParts(each.lines, lines)} <Status is={each.voidedAt && 'voided'} />
      </>
    )),
    text('Day', ({ createdAt }) => day(createdAt)),
  ];
  const explanation = 'Stock and value will be as if it had never been booked.';
  return (
    <>
      <PagedList<Schemas['ReceiptDto']>
        title="Receipts"
        queryKey={['receipts', id]}
        load={(api, query) => api.GET('/api/purchase-orders/{id}/receipts', { params: { path: { id }, query } })}
        columns={[
          ...goods<Schemas['ReceiptDto']>(),
          figure('Freight and duty', ({ extraCost }) => extraCost > 0 && money(extraCost)),
          actions(({ id: receiptId, voidedAt }) => (
            <Undo
              label="Void"
              title="Void the receipt"
              when={!voidedAt}
              explanation={explanation}
              submit={(api, body, headers) =>
                api.POST('/api/purchase-orders/{id}/receipts/{receiptId}/void', {
                  ...at(id, { receiptId }),
                  body,
                  headers,
                })
              }
            />
          )),
        ]}
      />
      <PagedList<Schemas['SupplierReturnDto']>
        title="Sent back"
        queryKey={['supplier returns', id]}
        load={(api, query) => api.GET('/api/purchase-orders/{id}/returns', { params: { path: { id }, query } })}
        columns={[
          ...goods<Schemas['SupplierReturnDto']>(),
          text('Reason', ({ reason }) => reason),
          actions(({ id: returnId, voidedAt }) => (
            <Undo
              label="Void"
              title="Void the return"
              when={!voidedAt}
              explanation={explanation}
              submit={(api, body, headers) =>
                api.POST('/api/purchase-orders/{id}/returns/{returnId}/void', {
                  ...at(id, { returnId }),
                  body,
                  headers,
                })
              }
            />
          )),
        ]}
      />
    </>
  );
}

export default function PurchaseOrderPage(): ReactNode {
  const [id, { money, day }] = [usePageId(), useSession()];
  const query = useLoad(['purchase order', id], (api) => api.GET('/api/purchase-orders/{id}', at(id)));
  return (
    <Loaded query={query}>
      {(order) => (
        <Page
          title={`Purchase order ${id}`}
          status={<Status is={order.status} />}
          actions={
            <>
              <Receive order={order} />
              <FileButton
                label="Print"
                load={(api) => api.GET('/api/purchase-orders/{id}/pdf', { ...at(id), ...AS_FILE })}
              />
              <EditPurchase order={order} />
              <SendBack order={order} />
              <Confirm
                label="Cancel"
                title="Cancel the rest"
                isDanger
                when={['open', 'partially_received'].includes(order.status)}
                explanation="What has been received stays."
                submit={(api) => api.POST('/api/purchase-orders/{id}/cancel', at(id))}
              />
            </>
          }
        >
          <Section title="Details">
            <Facts
              of={{
                Supplier: <SupplierName id={order.supplierId} />,
                'Deliver to': <LocationName id={order.locationId} />,
                Ordered: day(order.createdAt),
                Expected: order.expectedAt && day(order.expectedAt),
                Reference: order.reference,
                Total: money(order.total),
              }}
            />
          </Section>
          <Section title="Lines">
            <DataTable<Schemas['PurchaseOrderLineDto']>
              rows={order.lines}
              columns={[
                text('Product', ({ productId, name, sku }) => <Named id={productId} name={name} sku={sku} />),
                figure('Ordered', ({ quantity }) => formatNumber(quantity)),
                figure('Received', ({ quantityReceived }) => formatNumber(quantityReceived)),
                figure('Sent back', ({ quantityReturned }) => quantityReturned > 0 && formatNumber(quantityReturned)),
                figure('Unit cost', ({ unitCost }) => money(unitCost)),
              ]}
            />
          </Section>
          <Deliveries order={order} />
          <HistoryList title="Timeline" filter={{ resource: 'purchase_order', resourceId: id }} />
        </Page>
      )}
    </Loaded>
  );
}
