import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { where } from '../common/calls';
import { asCsv, FileButton } from '../common/FileButton';
import { Filters, TextFilter, useFilters } from '../common/filters';
import { Page, Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { Action } from '../forms/Action';
import { CUSTOMER_COLUMNS, CustomerFields } from './customer-parts';

export default function CustomersPage(): ReactNode {
  const navigate = useNavigate();
  const query = useFilters<object>();
  return (
    <Page
      title="Customers"
      actions={
        <>
          <FileButton
            label="Download"
            saveAs="customers.csv"
            load={(api) => api.GET('/api/customers/stream', asCsv(query))}
          />
          <Action<Schemas['CreateCustomerDto'], Schemas['CustomerDto']>
            label="New customer"
            okText="Create"
            look="primary"
            width={600}
            submit={(api, body, headers) => api.POST('/api/customers', { body, headers })}
            onDone={({ id }) => void navigate(`/customers/${id}`)}
          >
            <CustomerFields />
          </Action>
        </>
      }
    >
      <Filters>
        <TextFilter name="name" label="Name" />
      </Filters>
      <Section>
        <PagedList
          isMain
          queryKey={['customers', query]}
          load={(api, paging) => api.GET('/api/customers', where({ ...paging, ...query, sort: 'name' }))}
          columns={CUSTOMER_COLUMNS}
          empty="No customers."
        />
      </Section>
    </Page>
  );
}
