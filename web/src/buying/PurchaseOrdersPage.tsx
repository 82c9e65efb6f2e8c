import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { where } from '../common/calls';
import { figure, longText, text } from '../common/DataTable';
import { ChoiceFilter, choicesOf, Filters, useFilters } from '../common/filters';
import { SupplierName } from '../common/names';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { Status } from '../common/Status';
import { useSession } from '../session/session';
import { NewPurchase } from './PurchaseForm';

export default function PurchaseOrdersPage(): ReactNode {
  const { money, day } = useSession();
  const query = useFilters<object>();
  return (
    <Page title="Purchase orders" actions={<NewPurchase />}>
      <Filters>
        <ChoiceFilter
          name="status"
          label="Show"
          of={choicesOf(['open', 'partially_received', 'received', 'cancelled'], 'All')}
        />
      </Filters>
      <Section>
        <PagedList<Schemas['PurchaseOrderDto']>
          isMain
          queryKey={['purchase orders', query]}
          load={(api, paging) => api.GET('/api/purchase-orders', where({ ...paging, ...query, sort: '-id' }))}
          empty="No purchase orders."
          columns={[
            text('Order', ({ id, reference }) => (
              <>
                <Link to={`/purchase-orders/${id}`}>Purchase order {id}</Link>{' '}
                <span className="faint">{reference}</span>
              </>
            )),
            longText('Supplier', ({ supplierId }) => <SupplierName id={supplierId} />),
            text('Expected', ({ expectedAt }) => expectedAt && day(expectedAt)),
            text('Status', ({ status }) => <Status is={status} />),
            figure('Total', ({ total }) => money(total)),
          ]}
        />
      </Section>
    </Page>
  );
}
