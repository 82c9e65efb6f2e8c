import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { type Column, longText, text } from '../common/DataTable';
import { AddressFields, Fields, TextField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';

export const CUSTOMER_COLUMNS: Column<Schemas['CustomerDto']>[] = [
  text('Name', ({ id, name }) => <Link to={`/customers/${id}`}>{name}</Link>),
  text('Reference', ({ reference }) => reference),
  longText('Email', ({ email }) => email),
  text('City', ({ address }) => address?.city),
];

export function CustomerFields(): ReactNode {
  return (
    <>
      <TextField name="name" label="Name" required autoFocus />
      <Fields>
        <TextField name="email" label="Email" className="double" />
        <TextField name="phone" label="Phone" />
        <TextField name="reference" label="Reference" />
        <TextField name="taxId" label="Tax ID" />
        <NumberField name="paymentTermDays" label="Days to pay" placeholder="As the store's" />
        <TextField name="taxExemptReason" label="Exempt from tax because" className="wide" />
      </Fields>
      <AddressFields name={['address']} title="Address" />
    </>
  );
}
