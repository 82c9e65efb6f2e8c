import type { ReactNode } from 'react';
import { where } from '../common/calls';
import { asCsv, FileButton } from '../common/FileButton';
import { ChoiceFilter, Filters, TextFilter, useFilters } from '../common/filters';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { useSession } from '../session/session';
import { lotColumns } from './stock-columns';

export default function LotsPage(): ReactNode {
  const session = useSession();
  const { show, ...filters } = useFilters<{ show?: string }>();
  const query = { ...filters, inStock: show ? undefined : true, isBlocked: show === 'blocked' || undefined };
  return (
    <Page
      title="Lots and serial numbers"
      actions={
        <FileButton label="Download" saveAs="lots.csv" load={(api) => api.GET('/api/lots/stream', asCsv(query))} />
      }
    >
      <Filters>
        <TextFilter name="code" label="Whole code" />
        <ChoiceFilter name="show" label="Show" of={{ '': 'In stock', blocked: 'Blocked', all: 'All lots' }} />
        <TextFilter name="expiresBefore" label="Expires before" type="date" />
      </Filters>
      <Section>
        <PagedList
          isMain
          queryKey={['lots', query]}
          load={(api, paging) => api.GET('/api/lots', where({ ...paging, ...query, sort: 'expiresOn' }))}
          columns={lotColumns(session)}
          empty="No lots. A product has them once its tracking is set."
        />
      </Section>
    </Page>
  );
}
