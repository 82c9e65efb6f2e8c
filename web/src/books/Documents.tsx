import type { ReactNode } from 'react';
import { where } from '../common/calls';
import type { Column } from '../common/DataTable';
import { PagedList } from '../common/PagedList';
import { useSession } from '../session/session';
import { creditNoteColumns, invoiceColumns, paymentColumns, refundColumns } from './book-columns';

/** The books of one order or one customer, without the column that would only repeat it. */
export function Documents({ of }: { of: { orderId: number } | { customerId: number } }): ReactNode {
  const session = useSession();
  const repeated = 'orderId' in of ? ['Order', 'Customer'] : ['Customer'];
  const shown = <Row,>(columns: Column<Row>[]): Column<Row>[] =>
    columns.filter(({ title }) => !repeated.includes(title));
  const query = { ...of, sort: '-id' } as const;
  return (
    <>
      <PagedList
        title="Invoices"
        queryKey={['invoices', of]}
        load={(api, paging) => api.GET('/api/invoices', where({ ...paging, ...query }))}
        columns={shown(invoiceColumns(session))}
      />
      <PagedList
        title="Credit notes"
        queryKey={['credit notes', of]}
        load={(api, paging) => api.GET('/api/credit-notes', where({ ...paging, ...query }))}
        columns={shown(creditNoteColumns(session))}
      />
      <PagedList
        title="Payments"
        queryKey={['payments', of]}
        load={(api, paging) => api.GET('/api/payments', where({ ...paging, ...query }))}
        columns={shown(paymentColumns(session))}
      />
      <PagedList
        title="Refunds"
        queryKey={['refunds', of]}
        load={(api, paging) => api.GET('/api/refunds', where({ ...paging, ...query }))}
        columns={shown(refundColumns(session))}
      />
    </>
  );
}
