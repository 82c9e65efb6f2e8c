import type { ReactNode } from 'react';
import { where } from '../common/calls';
import { asCsv, FileButton } from '../common/FileButton';
import { ChoiceFilter, Filters, PeriodFilters, TextFilter, useFilters } from '../common/filters';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { useSession } from '../session/session';
import { invoiceColumns } from './book-columns';

export default function InvoicesPage(): ReactNode {
  const session = useSession();
  const { show, ...filters } = useFilters<{ show?: 'open' | 'paid' | 'overdue' }>();
  const query = { ...filters, ...(show === 'overdue' ? { overdue: true } : { status: show }) };
  return (
    <Page
      title="Invoices"
      actions={
        <FileButton
          label="Download"
          saveAs="invoices.csv"
          load={(api) => api.GET('/api/invoices/stream', asCsv(query))}
        />
      }
    >
      <Filters>
        <ChoiceFilter
          name="show"
          label="Show"
          of={{ '': 'All invoices', open: 'Unpaid', overdue: 'Overdue', paid: 'Paid' }}
        />
        <TextFilter name="number" label="Number" />
        <PeriodFilters />
      </Filters>
      <Section>
        <PagedList
          isMain
          queryKey={['invoices', query]}
          load={(api, paging) => api.GET('/api/invoices', where({ ...paging, ...query, sort: '-id' }))}
          columns={invoiceColumns(session)}
          empty="No invoices. Shipping an order raises one."
        />
      </Section>
    </Page>
  );
}
