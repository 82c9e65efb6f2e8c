import type { ReactNode } from 'react';
import { where } from '../common/calls';
import { asCsv, FileButton } from '../common/FileButton';
import { ChoiceFilter, choicesOf, Filters, PeriodFilters, TextFilter, useFilters } from '../common/filters';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { useSession } from '../session/session';
import { orderColumns } from './order-columns';
import { NewOrder } from './OrderForm';

const STATUSES = ['held', 'confirmed', 'partially_shipped', 'shipped', 'cancelled', 'expired'] as const;
const VIEWS = { ...choicesOf(STATUSES, 'All orders'), toShip: 'To ship', isBackordered: 'Waiting for stock' };

export default function OrdersPage(): ReactNode {
  const session = useSession();
  const { show, ...filters } = useFilters<{ show?: string }>();
  const status = STATUSES.find((each) => each === show);
  const query = { ...filters, ...(status ? { status } : show && { [show]: true }) };
  return (
    <Page
      title="Orders"
      actions={
        <>
          <FileButton
            label="Download"
            saveAs="orders.csv"
            load={(api) => api.GET('/api/orders/stream', asCsv(query))}
          />
          <NewOrder />
        </>
      }
    >
      <Filters>
        <TextFilter name="search" label="Reference, customer or product" />
        <ChoiceFilter name="show" label="Show" of={VIEWS} />
        <PeriodFilters />
      </Filters>
      <Section>
        <PagedList
          isMain
          queryKey={['orders', query]}
          load={(api, paging) =>
            api.GET('/api/orders', where({ ...paging, ...query, sort: show === 'toShip' ? 'id' : '-id' }))
          }
          columns={orderColumns(session)}
          empty="No orders."
        />
      </Section>
    </Page>
  );
}
