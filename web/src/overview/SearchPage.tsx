import type { ReactNode } from 'react';
import { invoiceColumns } from '../books/book-columns';
import { where } from '../common/calls';
import { useParameter } from '../common/filters';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { CUSTOMER_COLUMNS } from '../customers/customer-parts';
import { orderColumns } from '../orders/order-columns';
import { productColumns } from '../products/product-columns';
import { useSession } from '../session/session';
import { lotColumns } from '../stock/stock-columns';

export default function SearchPage(): ReactNode {
  const session = useSession();
  const [words = ''] = useParameter('text');
  return (
    <Page key={words} title={`Results for “${words}”`}>
      <Section title="Products">
        <PagedList
          queryKey={['found products', words]}
          load={(api, paging) => api.GET('/api/products/search', where({ ...paging, name: words }))}
          columns={productColumns(session)}
          empty="No product has this name or code."
        />
      </Section>
      <PagedList
        title="Orders"
        queryKey={['found orders', words]}
        load={(api, paging) => api.GET('/api/orders', where({ ...paging, search: words, sort: '-id' }))}
        columns={orderColumns(session)}
      />
      <PagedList
        title="Customers"
        queryKey={['found customers', words]}
        load={(api, paging) => api.GET('/api/customers', where({ ...paging, name: words }))}
        columns={CUSTOMER_COLUMNS}
      />
      <PagedList
        title="Lots"
        queryKey={['found lots', words]}
        load={(api, paging) => api.GET('/api/lots', where({ ...paging, code: words.slice(0, 100) }))}
        columns={lotColumns(session)}
      />
      <PagedList
        title="Invoices"
        queryKey={['found invoices', words]}
        load={(api, paging) => api.GET('/api/invoices', where({ ...paging, number: words }))}
        columns={invoiceColumns(session)}
      />
    </Page>
  );
}
