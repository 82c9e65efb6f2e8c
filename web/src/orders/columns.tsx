import { type TableColumnsType, Tag } from 'antd';
import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { formatTime } from '../common/format';

type Order = Schemas['OrderDto'];

export const STATUS_COLOURS: Record<Order['status'], string> = {
  held: 'gold',
  confirmed: 'blue',
  partially_shipped: 'purple',
  shipped: 'green',
  cancelled: 'default',
  expired: 'default',
};

export const statusTag = (status: Order['status']): ReactNode => (
  <Tag color={STATUS_COLOURS[status]}>{status.replace('_', ' ')}</Tag>
);

export const customerLink = (id: number | null): ReactNode =>
  id ? <Link to={`/customers/${id}`}>Customer {id}</Link> : '–';

export const orderColumns = (money: (amount: number) => string): TableColumnsType<Order> => [
  { title: 'Order', dataIndex: 'id', render: (id: number) => <Link to={`/orders/${id}`}>Order {id}</Link> },
  { title: 'Reference', dataIndex: 'reference' },
  { title: 'Ordered', dataIndex: 'orderedAt', render: formatTime },
  { title: 'Status', dataIndex: 'status', render: statusTag },
  { title: 'Total', dataIndex: 'total', align: 'right', render: money },
];
