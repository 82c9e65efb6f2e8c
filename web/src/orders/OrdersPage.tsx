import { Button, Select } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import { type ReactNode, useState } from 'react';
import { useSession } from '../session/session';
import { PagedTable } from '../common/PagedTable';
import { PageTitle } from '../common/PageTitle';
import { customerLink, orderColumns, STATUS_COLOURS } from './columns';
import { NewOrderDialog } from './NewOrderDialog';

const STATUSES = Object.keys(STATUS_COLOURS).map((value) => ({ value, label: value.replace('_', ' ') }));

export function OrdersPage(): ReactNode {
  const { api, canWrite, money } = useSession();
  const [status, setStatus] = useState<Schemas['OrderDto']['status']>();
  const [isPlacing, setPlacing] = useState(false);
  return (
    <>
      <PageTitle title="Orders">
        <Select
          allowClear
          aria-label="Status"
          placeholder="Any status"
          options={STATUSES}
          onChange={setStatus}
          style={{ width: 170 }}
        />
        {canWrite && (
          <Button type="primary" onClick={() => setPlacing(true)}>
            New order
          </Button>
        )}
      </PageTitle>
      <PagedTable
        key={status}
        queryKey={['orders', status]}
        load={(paging) => unwrap(api.GET('/api/orders', { params: { query: { ...paging, status, sort: '-id' } } }))}
        columns={orderColumns(money).toSpliced(2, 0, {
          title: 'Customer',
          dataIndex: 'customerId',
          render: customerLink,
        })}
        emptyText="No orders"
      />
      {isPlacing && <NewOrderDialog onClose={() => setPlacing(false)} />}
    </>
  );
}
