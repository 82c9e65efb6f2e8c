import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { Documents } from '../books/Documents';
import { RecordPayment } from '../books/money-actions';
import { ALL, at, useLoad, usePageId, where } from '../common/calls';
import { DataTable, figure, text } from '../common/DataTable';
import { exact, formatAddress, formatNumber, formatPercent, sumOf } from '../common/format';
import { Loaded, Loading } from '../common/Loaded';
import { LocationName, Named } from '../common/names';
import { Facts, Page, Section } from '../common/Page';
import { Status } from '../common/Status';
import { HistoryList } from '../history/HistoryList';
import { useSession } from '../session/session';
import { OrderStatus } from './order-columns';
import { OrderActions } from './OrderActions';
import { Shipments } from './Shipments';

type Order = Schemas['OrderDto'];

function PaymentState({ order }: { order: Order }): ReactNode {
  const { money } = useSession();
  const own = where({ ...ALL, orderId: order.id });
  const invoices = useLoad(['all invoices of', order.id], (api) => api.GET('/api/invoices', own)).data?.items.filter(
    ({ voidedAt }) => !voidedAt,
  );
  const payments = useLoad(['all payments of', order.id], (api) => api.GET('/api/payments', own)).data?.items;
  if (!invoices || !payments)
    return (
      <Section title="Payment">
        <Loading />
      </Section>
    );

  const invoiced = sumOf(invoices.map(({ total }) => total));
  const due = sumOf(invoices.map(({ amountDue }) => amountDue));
  const paid = sumOf(invoices.map(({ amountPaid }) => amountPaid));
  const credited = sumOf(invoices.map(({ amountCredited }) => amountCredited));
  const ahead = sumOf(payments.map(({ amountUnallocated }) => amountUnallocated));
  const worth = ['cancelled', 'expired'].includes(order.status) ? invoiced : order.total;
  const open = Math.max(0, exact(worth - invoiced + due - ahead));
  const state = paid + ahead > 0 ? (open === 0 ? 'paid' : 'partly_paid') : open === 0 ? 'credited' : 'unpaid';
  return (
    <Section
      title="Payment"
      actions={<RecordPayment of={{ orderId: order.id }} amount={open} label="Take a payment" when={open > 0} />}
    >
      <Facts
        of={{
          State: worth > 0 && <Status is={state} />,
          Invoiced: money(invoiced),
          Paid: paid > 0 && money(paid),
          Credited: credited > 0 && money(credited),
          'Due on invoices': money(due),
          'Paid ahead': ahead > 0 && money(ahead),
          'Still to pay': money(open),
        }}
      />
    </Section>
  );
}

function Lines({ order }: { order: Order }): ReactNode {
  const { money } = useSession();
  const unlessZero = (value: number): string => (value ? formatNumber(value) : '');
  return (
    <Section title="Lines">
      <DataTable<Schemas['OrderLineDto']>
        rows={order.lines}
        columns={[
          text('Product', ({ productId, name, sku }) => <Named id={productId} name={name} sku={sku} />),
          figure('Quantity', ({ quantity }) => formatNumber(quantity)),
          figure('Shipped', ({ quantityShipped }) => formatNumber(quantityShipped)),
          figure('Backordered', ({ quantityBackordered }) => unlessZero(quantityBackordered)),
          figure('Returned', ({ quantityReturned }) => unlessZero(quantityReturned)),
          figure(
            order.pricesIncludeTax ? 'Price with tax' : 'Price',
            ({ unitPrice, discount }) => `${money(unitPrice)}${discount ? ` − ${formatPercent(discount)}` : ''}`,
          ),
          figure('Tax', ({ tax }) => money(tax)),
          figure('Net', ({ net }) => money(net)),
        ]}
      />
      <div style={{ marginLeft: 'auto', minWidth: 260 }}>
        <Facts
          areSums
          of={{
            'Order discount, in the lines': order.discountAmount > 0 && money(order.discountAmount),
            'Goods before tax': money(order.subtotal),
            Shipping: order.shippingAmount > 0 && money(order.shippingAmount),
            ...Object.fromEntries(
              order.taxes.map(({ rate, tax }) => [`Tax at ${formatPercent(rate)}`, rate > 0 && money(tax)]),
            ),
            Total: <strong>{money(order.total)}</strong>,
          }}
        />
      </div>
    </Section>
  );
}

export default function OrderPage(): ReactNode {
  const id = usePageId();
  const { time } = useSession();
  const query = useLoad(['order', id], (api) => api.GET('/api/orders/{id}', at(id)));
  return (
    <Loaded query={query}>
      {(order) => (
        <Page title={`Order ${id}`} status={<OrderStatus order={order} />} actions={<OrderActions order={order} />}>
          <div className="columns">
            <Section title="Details">
              <Facts
                of={{
                  Customer: order.customerName ? (
                    <Link to={`/customers/${order.customerId}`}>{order.customerName}</Link>
                  ) : (
                    'None'
                  ),
                  'Ship to': formatAddress(order.shippingAddress) ?? 'No address',
                  'Ship from': order.locationId && <LocationName id={order.locationId} />,
                  Reference: order.reference,
                  Ordered: time(order.orderedAt),
                  'Held until': order.status === 'held' && order.holdExpiresAt && time(order.holdExpiresAt),
                  Note: order.note,
                }}
              />
            </Section>
            <PaymentState order={order} />
          </div>
          <Lines order={order} />
          <Shipments order={order} />
          <Documents of={{ orderId: id }} />
          <HistoryList title="Timeline" filter={{ resource: 'order', resourceId: id }} />
        </Page>
      )}
    </Loaded>
  );
}
