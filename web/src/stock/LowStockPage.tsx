import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { where } from '../common/calls';
import { figure } from '../common/DataTable';
import { Filters, useFilters } from '../common/filters';
import { formatNumber } from '../common/format';
import { LocationFilter } from '../common/names';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { productColumns } from '../products/product-columns';
import { useSession } from '../session/session';
import { StockPages } from './stock-columns';

export default function LowStockPage(): ReactNode {
  const session = useSession();
  const query = useFilters<object>();
  return (
    <Page title="Low stock">
      <StockPages />
      <Filters>
        <LocationFilter />
      </Filters>
      <Section>
        <PagedList
          isMain
          queryKey={['low stock', query]}
          load={(api, paging) => api.GET('/api/products/low-stock', where({ ...paging, ...query }))}
          empty="Nothing is at its reorder level."
          columns={[
            ...productColumns(session).slice(0, -1),
            figure<Schemas['ProductDto']>('Reorder level', ({ reorderLevel }) => formatNumber(reorderLevel)),
          ]}
        />
      </Section>
    </Page>
  );
}
