import type { ReactNode } from 'react';
import { where } from '../common/calls';
import { asCsv, FileButton } from '../common/FileButton';
import { Filters, PeriodFilters, TextFilter, useFilters } from '../common/filters';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { useSession } from '../session/session';
import { creditNoteColumns } from './book-columns';

export default function CreditNotesPage(): ReactNode {
  const session = useSession();
  const query = useFilters<object>();
  return (
    <Page
      title="Credit notes"
      actions={
        <FileButton
          label="Download"
          saveAs="credit-notes.csv"
          load={(api) => api.GET('/api/credit-notes/stream', asCsv(query))}
        />
      }
    >
      <Filters>
        <TextFilter name="number" label="Number" />
        <PeriodFilters />
      </Filters>
      <Section>
        <PagedList
          isMain
          queryKey={['credit notes', query]}
          load={(api, paging) => api.GET('/api/credit-notes', where({ ...paging, ...query, sort: '-id' }))}
          columns={creditNoteColumns(session)}
          empty="No credit notes. Raise one on its order's page, with Return or Credit."
        />
      </Section>
    </Page>
  );
}
