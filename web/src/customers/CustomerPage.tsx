import { useQuery } from '@tanstack/react-query';
import { Card, Table } from 'antd';
import { unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { orderColumns } from '../orders/columns';
import { InvoiceTable } from '../orders/InvoiceTable';
import { productLink } from '../products/columns';
import { useSession } from '../session/session';
import { formatNumber } from '../common/format';
import { Loaded } from '../common/Loaded';
import { emptyAs, WIDE } from '../common/PagedTable';
import { PageTitle } from '../common/PageTitle';

const TABLE = { rowKey: 'id', size: 'middle', scroll: WIDE, pagination: false } as const;

export function CustomerPage(): ReactNode {
  const { api, money } = useSession();
  const customerId = Number(useParams().id);
  const query = useQuery({
    queryKey: ['dashboard', customerId],
    queryFn: () => unwrap(api.GET('/api/dashboard/{customerId}', { params: { path: { customerId } } })),
  });
  return (
    <Loaded query={query}>
      {({ customer, recentOrders, openInvoices, recommendations, degraded }) => (
        <>
          <PageTitle title={customer.name}>{customer.email}</PageTitle>
          <Card title="Recent orders">
            <Table
              {...TABLE}
              dataSource={recentOrders}
              columns={orderColumns(money)}
              locale={emptyAs('No orders yet')}
            />
          </Card>
          <Card title="Open invoices">
            <InvoiceTable invoices={openInvoices} emptyText="Nothing is owed" />
          </Card>
          <Card title="Recommendations">
            <Table
              {...TABLE}
              dataSource={recommendations}
              locale={emptyAs(degraded.length > 0 ? 'Not available just now' : 'Nothing to recommend yet')}
              columns={[
                { title: 'Product', render: productLink },
                { title: 'Price', align: 'right', render: (_, { price, salePrice }) => money(salePrice ?? price) },
                { title: 'Available', dataIndex: 'quantityAvailable', align: 'right', render: formatNumber },
              ]}
            />
          </Card>
        </>
      )}
    </Loaded>
  );
}
