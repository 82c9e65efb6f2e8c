import { Button, Form, Input } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import { type ReactNode, useState } from 'react';
import { Link } from 'react-router';
import { useSession } from '../session/session';
import { FormDialog } from '../common/FormDialog';
import { PagedTable } from '../common/PagedTable';
import { PageTitle } from '../common/PageTitle';

export function CustomersPage(): ReactNode {
  const { api, canWrite } = useSession();
  const [name, setName] = useState('');
  const [isCreating, setCreating] = useState(false);
  return (
    <>
      <PageTitle title="Customers">
        <Input.Search allowClear aria-label="Search" placeholder="Search by name" onSearch={(text) => setName(text)} />
        {canWrite && (
          <Button type="primary" onClick={() => setCreating(true)}>
            New customer
          </Button>
        )}
      </PageTitle>
      <PagedTable<Schemas['CustomerDto']>
        key={name}
        queryKey={['customers', name]}
        load={(paging) => unwrap(api.GET('/api/customers', { params: { query: { ...paging, name, sort: 'name' } } }))}
        emptyText="No customers"
        columns={[
          { title: 'Name', render: (_, customer) => <Link to={`/customers/${customer.id}`}>{customer.name}</Link> },
          { title: 'Reference', dataIndex: 'reference' },
          { title: 'Email', dataIndex: 'email' },
          { title: 'City', dataIndex: ['address', 'city'] },
        ]}
      />
      {isCreating && (
        <FormDialog<Schemas['CreateCustomerDto']>
          title="New customer"
          okText="Create"
          submit={(values, headers) =>
            unwrap(api.POST('/api/customers', { body: { ...values, email: values.email || null }, headers }))
          }
          onClose={() => setCreating(false)}
        >
          <Form.Item name="name" label="Name" rules={[{ required: true }]}>
            <Input autoFocus />
          </Form.Item>
          <Form.Item name="email" label="Email">
            <Input />
          </Form.Item>
        </FormDialog>
      )}
    </>
  );
}
