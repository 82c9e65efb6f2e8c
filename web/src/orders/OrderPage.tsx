import { useQuery } from '@tanstack/react-query';
import { Button, Card, Descriptions, Table } from 'antd';
import { unwrap } from 'inventrack/client';
import { type ReactNode, useState } from 'react';
import { useParams } from 'react-router';
import { productLink } from '../products/columns';
import { useSession } from '../session/session';
import { formatNumber, formatTime } from '../common/format';
import { Loaded } from '../common/Loaded';
import { WIDE } from '../common/PagedTable';
import { PageTitle } from '../common/PageTitle';
import { customerLink, statusTag } from './columns';
import { InvoiceTable } from './InvoiceTable';
import { ACTIONS } from './OrderActions';

export function OrderPage(): ReactNode {
  const { api, canWrite, money } = useSession();
  const id = Number(useParams().id);
  const [action, setAction] = useState<(typeof ACTIONS)[number]>();
  const query = useQuery({
    queryKey: ['order', id],
    queryFn: () => unwrap(api.GET('/api/orders/{id}', { params: { path: { id } } })),
  });
  const invoices = useQuery({
    queryKey: ['invoices', id],
    queryFn: () => unwrap(api.GET('/api/invoices', { params: { query: { orderId: id, pageSize: 500 } } })),
  });

  return (
    <Loaded query={query}>
      {(order) => (
        <>
          <PageTitle title={`Order ${id}`}>
            {ACTIONS.filter(({ statuses }) => canWrite && statuses.includes(order.status)).map((each) => (
              <Button key={each.label} {...each.look} onClick={() => setAction(each)}>
                {each.label}
              </Button>
            ))}
          </PageTitle>
          {action && <action.Dialog order={order} onClose={() => setAction(undefined)} />}
          <Card>
            <Descriptions
              items={[
                { label: 'Status', children: statusTag(order.status) },
                { label: 'Ordered', children: formatTime(order.orderedAt) },
                { label: 'Customer', children: customerLink(order.customerId) },
                { label: 'Tax', children: money(order.tax) },
                { label: 'Shipping', children: money(order.shippingAmount) },
                { label: 'Total', children: <b>{money(order.total)}</b> },
              ]}
            />
            <Table
              rowKey="id"
              size="middle"
              scroll={WIDE}
              style={{ marginTop: 16 }}
              dataSource={order.lines}
              pagination={{ hideOnSinglePage: true, pageSize: 50, showSizeChanger: false }}
              columns={[
                { title: 'Product', render: (_, { productId, name }) => productLink({ id: productId, name }) },
                { title: 'Quantity', dataIndex: 'quantity', align: 'right', render: formatNumber },
                { title: 'Shipped', dataIndex: 'quantityShipped', align: 'right', render: formatNumber },
                { title: 'Unit price', dataIndex: 'unitPrice', align: 'right', render: money },
                { title: 'Net', dataIndex: 'net', align: 'right', render: money },
              ]}
            />
          </Card>
          <Card title="Invoices">
            <Loaded query={invoices}>
              {({ items }) => <InvoiceTable invoices={items} emptyText="Shipping raises an invoice" />}
            </Loaded>
          </Card>
        </>
      )}
    </Loaded>
  );
}
