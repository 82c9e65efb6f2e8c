import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { AddressFields, CheckField, ChoiceField, Fields, Group, TextField } from '../forms/fields';
import { PageForm } from '../forms/FormDialog';
import { NumberField } from '../forms/NumberField';
import { useSession } from '../session/session';

const currencyNames = new Intl.DisplayNames(undefined, { type: 'currency' });
const CURRENCIES = Intl.supportedValuesOf('currency').map((value) => ({
  value,
  label: `${value} · ${currencyNames.of(value)}`,
}));
const ZONES = [...new Set(['UTC', ...Intl.supportedValuesOf('timeZone')])].map((value) => ({
  value,
  label: value.replaceAll('_', ' '),
}));

/** A prefix is cleared by empty text, and not by null. */
const withEmptyPrefixes = (body: Schemas['PatchStoreDto']): typeof body => ({
  ...body,
  ...(body.invoicePrefix === null && { invoicePrefix: '' }),
  ...(body.creditNotePrefix === null && { creditNotePrefix: '' }),
});

/** With `isFirst`, only what a first invoice needs. */
export function StoreForm({ isFirst, onDone }: { isFirst?: boolean; onDone: () => void }): ReactNode {
  const { store } = useSession();
  return (
    <PageForm<Schemas['PatchStoreDto']>
      okText={isFirst ? 'Continue' : 'Save'}
      isEdit
      initial={store}
      submit={(api, body) => api.PATCH('/api/store', { body: withEmptyPrefixes(body) })}
      onDone={onDone}
    >
      <Fields>
        <TextField name={['seller', 'name']} label="Shop name" className="double" required autoFocus={isFirst} />
        <TextField name={['seller', 'email']} label="Shop email" />
        <TextField name={['seller', 'taxId']} label="Tax ID" />
      </Fields>
      {typeof store.seller.address === 'string' ? (
        <TextField name={['seller', 'address']} label="Address" type="lines" />
      ) : (
        <AddressFields name={['seller', 'address']} title="Address" />
      )}
      <Group title="Money and time">
        <Fields>
          <ChoiceField
            name="currency"
            label="Currency"
            className="double"
            required
            of={CURRENCIES}
            extra="It is fixed by the first order."
          />
          <ChoiceField
            name="timeZone"
            label="Time zone"
            className="double"
            required
            of={ZONES}
            extra={`This device is in ${new Intl.DateTimeFormat().resolvedOptions().timeZone}.`}
          />
          <NumberField name="shippingTaxRate" label="Tax on shipping" required isPercent />
        </Fields>
        <CheckField name="pricesIncludeTax" label="My prices include tax" />
        <TextField
          name={['seller', 'paymentDetails']}
          label="How to pay"
          type="lines"
          extra="Printed on invoices, such as your bank account."
        />
      </Group>
      {!isFirst && (
        <Group title="Invoices and orders">
          <Fields>
            <ChoiceField
              name="taxRounding"
              label="Round tax"
              required
              of={{ line: 'On each line', document: 'Once for each rate' }}
            />

            <NumberField name="paymentTermDays" label="Days to pay" required />
            <TextField name="invoicePrefix" label="Invoice prefix" />
            <TextField name="creditNotePrefix" label="Credit note prefix" />
            <NumberField
              name="customerHoldSeconds"
              label="Hold customers' orders, in seconds"
              className="double"
              placeholder="They are confirmed at once"
            />
          </Fields>
          <CheckField name="emailInvoices" label="Email each invoice to its customer" />
          <CheckField name="uniqueOrderReferences" label="Refuse a reference that another order has" />
        </Group>
      )}
    </PageForm>
  );
}
