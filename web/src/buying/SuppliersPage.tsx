import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { at, where } from '../common/calls';
import { figure, longText, text } from '../common/DataTable';
import { asCsv, FileButton } from '../common/FileButton';
import { Page } from '../common/Page';
import { Records } from '../common/Records';
import { TextField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';

export default function SuppliersPage(): ReactNode {
  return (
    <Page
      title="Suppliers"
      actions={
        <FileButton
          label="Download"
          saveAs="suppliers.csv"
          load={(api) => api.GET('/api/suppliers/stream', asCsv({}))}
        />
      }
    >
      <Records<Schemas['SupplierDto'], Schemas['CreateSupplierDto']>
        noun="supplier"
        empty="No suppliers."
        removal="One with products or purchase orders cannot be deleted."
        load={(api, paging) => api.GET('/api/suppliers', where({ ...paging, sort: 'name' }))}
        create={(api, body) => api.POST('/api/suppliers', { body })}
        edit={(api, id, body) => api.PATCH('/api/suppliers/{id}', { ...at(id), body })}
        remove={(api, id) => api.DELETE('/api/suppliers/{id}', at(id))}
        columns={[
          text('Name', ({ id, name }) => <Link to={`/purchase-orders?supplierId=${id}`}>{name}</Link>),
          longText('Email', ({ email }) => email),
          figure('Days to deliver', ({ leadTimeDays }) => leadTimeDays),
        ]}
        fields={() => (
          <>
            <TextField name="name" label="Name" required autoFocus />
            <TextField name="email" label="Email" />
            <NumberField name="leadTimeDays" label="Days to deliver" />
          </>
        )}
      />
    </Page>
  );
}
