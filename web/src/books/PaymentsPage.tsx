import type { ReactNode } from 'react';
import { where } from '../common/calls';
import { asCsv, FileButton } from '../common/FileButton';
import { Filters, PeriodFilters, useFilters } from '../common/filters';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { useSession } from '../session/session';
import { paymentColumns, refundColumns } from './book-columns';
import { RecordPayment } from './money-actions';

export default function PaymentsPage(): ReactNode {
  const session = useSession();
  const query = useFilters<object>();
  return (
    <Page
      title="Payments"
      actions={
        <>
          <FileButton
            label="Download"
            saveAs="payments.csv"
            load={(api) => api.GET('/api/payments/stream', asCsv(query))}
          />
          <FileButton
            label="Download refunds"
            saveAs="refunds.csv"
            load={(api) => api.GET('/api/refunds/stream', asCsv(query))}
          />
          <RecordPayment />
        </>
      }
    >
      <Filters>
        <PeriodFilters />
      </Filters>
      <Section>
        <PagedList
          isMain
          queryKey={['payments', query]}
          load={(api, paging) => api.GET('/api/payments', where({ ...paging, ...query, sort: '-id' }))}
          columns={paymentColumns(session)}
          empty="No payments."
        />
      </Section>
      <PagedList
        title="Refunds"
        queryKey={['refunds', query]}
        load={(api, paging) => api.GET('/api/refunds', where({ ...paging, ...query, sort: '-id' }))}
        columns={refundColumns(session)}
      />
    </Page>
  );
}
