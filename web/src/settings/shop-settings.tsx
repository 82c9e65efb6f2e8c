import { App } from 'antd';
import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { at, where } from '../common/calls';
import { figure, text } from '../common/DataTable';
import { countryName, formatAddress, formatNumber } from '../common/format';
import { Facts, Section } from '../common/Page';
import { Records } from '../common/Records';
import { Status } from '../common/Status';
import { AddressFields, CheckField, CountryField, Fields, TextField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { useSession } from '../session/session';
import { StoreForm } from './StoreForm';

export function Store(): ReactNode {
  const { message } = App.useApp();
  const { isAdmin, store } = useSession();
  const { seller, currency, timeZone, pricesIncludeTax } = store;
  return (
    <Section>
      {isAdmin ? (
        <StoreForm onDone={() => void message.success('Saved.')} />
      ) : (
        <Facts
          of={{
            Name: seller.name,
            Address: formatAddress(seller.address),
            Currency: currency,
            'Time zone': timeZone,
            Prices: pricesIncludeTax ? 'With tax' : 'Before tax',
          }}
        />
      )}
    </Section>
  );
}

export function Locations(): ReactNode {
  return (
    <Records<Schemas['LocationDto'], Schemas['CreateLocationDto']>
      noun="location"
      blank={{ priority: 100, isSellable: true }}
      removal="It must be empty. Its movements stay."
      load={(api, paging) => api.GET('/api/locations', where({ ...paging, sort: 'priority' }))}
      create={(api, body) => api.POST('/api/locations', { body })}
      edit={(api, id, body) => api.PATCH('/api/locations/{id}', { ...at(id), body })}
      remove={(api, id) => api.DELETE('/api/locations/{id}', at(id))}
      columns={[
        text('Name', ({ id, name }) => <Link to={`/stock?locationId=${id}`}>{name}</Link>),
        text('Stock', ({ isSellable }) => <Status is={isSellable ? 'sellable' : 'not_sellable'} />),
        text('City', ({ address }) => address?.city),
        figure('Priority', ({ priority }) => priority),
      ]}
      fields={() => (
        <>
          <TextField name="name" label="Name" required autoFocus />
          <NumberField name="priority" label="Priority" required extra="Orders take from the lowest first." />
          <CheckField name="isSellable" label="Its stock can be sold" />
          <AddressFields name={['address']} title="Address" />
        </>
      )}
    />
  );
}

export function ShippingRates(): ReactNode {
  const { money } = useSession();
  return (
    <Records<Schemas['ShippingRateDto'], Schemas['CreateShippingRateDto']>
      noun="shipping rate"
      role="admin"
      empty="No rates. Orders get their shipping quotes from these."
      removal="Orders keep their shipping."
      load={(api, paging) => api.GET('/api/shipping-rates', where(paging))}
      create={(api, body) => api.POST('/api/shipping-rates', { body })}
      edit={(api, id, body) => api.PATCH('/api/shipping-rates/{id}', { ...at(id), body })}
      remove={(api, id) => api.DELETE('/api/shipping-rates/{id}', at(id))}
      columns={[
        text('Service', ({ carrier, service }) => `${carrier} ${service}`),
        text('To', ({ country }) => (country ? countryName(country) : 'Anywhere')),
        figure('Up to', ({ maxWeightGrams }) =>
          maxWeightGrams === null ? 'Any weight' : `${formatNumber(maxWeightGrams)} g`,
        ),
        figure('Days', ({ deliveryDays }) => deliveryDays),
        figure('Price', ({ amount }) => money(amount)),
      ]}
      fields={() => (
        <Fields>
          <TextField name="carrier" label="Carrier" required autoFocus />
          <TextField name="service" label="Service" required />
          <CountryField name="country" placeholder="Anywhere" />
          <NumberField name="maxWeightGrams" label="Up to, in grams" />
          <NumberField name="amount" label="Price" required />
          <NumberField name="deliveryDays" label="Days to deliver" />
        </Fields>
      )}
    />
  );
}
