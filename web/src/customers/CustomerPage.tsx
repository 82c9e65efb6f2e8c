import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { Documents } from '../books/Documents';
import { RecordPayment } from '../books/money-actions';
import { at, useLoad, usePageId } from '../common/calls';
import { DataTable, figure, text } from '../common/DataTable';
import { AS_FILE, FileButton } from '../common/FileButton';
import { Filters, TextFilter, useFilters } from '../common/filters';
import { formatAddress, inWords } from '../common/format';
import { Loaded } from '../common/Loaded';
import { Facts, Page, Section } from '../common/Page';
import { Action, Confirm } from '../forms/Action';
import { HistoryList } from '../history/HistoryList';
import { orderColumns } from '../orders/order-columns';
import { NewOrder } from '../orders/OrderForm';
import { productColumns } from '../products/product-columns';
import { useSession } from '../session/session';
import { CustomerFields } from './customer-parts';

const STATEMENT_DAYS = 90;

function Statement({ id }: { id: number }): ReactNode {
  const { money, day, isoDay } = useSession();
  const query = { from: isoDay(-STATEMENT_DAYS), ...useFilters<object>() };
  const params = { path: { id }, query };
  const statement = useLoad(['statement', params], (api) => api.GET('/api/customers/{id}/statement', { params }));
  return (
    <Section
      title="Statement"
      actions={
        <FileButton
          isSmall
          label="Download statement"
          saveAs="statement.pdf"
          load={(api) => api.GET('/api/customers/{id}/statement/pdf', { params, ...AS_FILE })}
        />
      }
    >
      <Filters>
        <TextFilter name="from" label="From" type="date" initial={query.from} />
        <TextFilter name="to" label="To" type="date" />
      </Filters>
      <Loaded query={statement}>
        {({ openingBalance, items, closingBalance }) => (
          <>
            <Facts
              of={{
                'Opening balance': money(openingBalance),
                'Closing balance': <strong>{money(closingBalance)}</strong>,
              }}
            />
            <DataTable<Schemas['StatementItemDto']>
              rows={items}
              empty="No entries in this period."
              columns={[
                text('Entry', ({ type, reference }) => `${inWords(type)} ${reference ?? ''}`),
                text('Day', ({ date }) => day(date)),
                figure('Amount', ({ amount }) => money(amount)),
                figure('Balance', ({ balance }) => money(balance)),
              ]}
            />
          </>
        )}
      </Loaded>
    </Section>
  );
}

export default function CustomerPage(): ReactNode {
  const [id, session, navigate] = [usePageId(), useSession(), useNavigate()];
  const query = useLoad(['dashboard', id], (api) =>
    api.GET('/api/dashboard/{customerId}', { params: { path: { customerId: id } } }),
  );
  return (
    <Loaded query={query}>
      {({ customer, recentOrders, recommendations }) => (
        <Page
          title={customer.name}
          actions={
            <>
              <NewOrder customerId={id} />
              <RecordPayment of={{ customerId: id }} label="Take a payment" />
              <Action<Schemas['PatchCustomerDto']>
                label="Edit"
                title="Edit customer"
                width={600}
                isEdit
                initial={customer}
                submit={(api, body) => api.PATCH('/api/customers/{id}', { ...at(id), body })}
              >
                <CustomerFields />
              </Action>
              <Confirm
                label="Delete"
                title="Delete the customer"
                isDanger
                when={recentOrders.length === 0}
                explanation="Only the history keeps their details."
                submit={(api) => api.DELETE('/api/customers/{id}', at(id))}
                onDone={() => void navigate('/customers', { replace: true })}
              />
            </>
          }
        >
          <div className="columns">
            <Section title="Details">
              <Facts
                of={{
                  Address: formatAddress(customer.address) ?? 'None',
                  Email: customer.email,
                  Phone: customer.phone,
                  Reference: customer.reference,
                  'Tax ID': customer.taxId,
                  'Days to pay': customer.paymentTermDays?.toString(),
                  'Exempt from tax': customer.taxExemptReason,
                }}
              />
            </Section>
            <Section title="They may also like">
              <DataTable
                rows={recommendations.slice(0, 3)}
                empty="This needs some sales first."
                columns={productColumns(session).filter(({ title }) => ['Product', 'Price'].includes(title))}
              />
            </Section>
          </div>
          <Section title="Recent orders" actions={<Link to={`/orders?customerId=${id}`}>All their orders</Link>}>
            <DataTable
              rows={recentOrders}
              empty="No orders."
              columns={orderColumns(session).filter(({ title }) => title !== 'Customer')}
            />
          </Section>
          <Statement id={id} />
          <Documents of={{ customerId: id }} />
          <HistoryList title="History" filter={{ resource: 'customer', resourceId: id }} />
        </Page>
      )}
    </Loaded>
  );
}
