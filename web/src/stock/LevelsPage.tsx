import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { where } from '../common/calls';
import { text } from '../common/DataTable';
import { Filters, useFilters } from '../common/filters';
import { LocationFilter, LocationName, Named } from '../common/names';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { LEVEL_COLUMNS, StockPages } from './stock-columns';

export default function LevelsPage(): ReactNode {
  const query = useFilters<object>();
  type Level = Schemas['LevelDto'];
  return (
    <Page title="Stock">
      <StockPages />
      <Filters>
        <LocationFilter />
      </Filters>
      <Section>
        <PagedList
          isMain
          queryKey={['levels', query]}
          load={(api, paging) => api.GET('/api/stock/levels', where({ ...paging, ...query }))}
          empty="Nothing lies here."
          columns={[
            text<Level>('Product', ({ productId, name, sku }) => <Named id={productId} name={name} sku={sku} />),
            text<Level>('Location', ({ locationId }) => <LocationName id={locationId} />),
            ...LEVEL_COLUMNS,
          ]}
        />
      </Section>
    </Page>
  );
}
