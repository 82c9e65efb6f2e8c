import { keepPreviousData, useMutation } from '@tanstack/react-query';
import { Button, Form } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import { type ReactNode, useDeferredValue } from 'react';
import { useNavigate } from 'react-router';
import { at, useLoad } from '../common/calls';
import { exact } from '../common/format';
import { Facts } from '../common/Page';
import { Action } from '../forms/Action';
import { bodyOf } from '../forms/body-of';
import { AddressFields, Fields, Group, ListField, LocationField, TextField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { SearchField } from '../forms/SearchField';
import { customerSource, productSource } from '../forms/sources';
import { reworded } from '../forms/wording';
import { useSession } from '../session/session';

type Order = Schemas['OrderDto'];
type Draft = Schemas['PlaceOrderDto'];

/** The form as an order, with the lines that are complete. */
function useDraft(): Draft | undefined {
  const values = useDeferredValue(Form.useWatch<Record<string, unknown> | undefined>([]));
  const draft = bodyOf(values ?? {}) as Partial<Draft>;
  const lines = draft.lines?.filter(({ productId, quantity }) => productId && quantity > 0) ?? [];
  return lines.length > 0 ? { ...draft, lines } : undefined;
}

function RunningTotal({ order }: { order?: Order }): ReactNode {
  const { money, store } = useSession();
  const draft = useDraft();
  const { lines, customerId, discountAmount, shippingPrice } = draft ?? { lines: [] };
  // An edit keeps the order's tax rates.
  const taxed = lines.map((line) => ({
    ...line,
    taxRate: order?.lines.find(({ productId }) => productId === line.productId)?.taxRate,
  }));
  const body = { lines: taxed, customerId, discountAmount, shippingPrice, shippingTaxRate: order?.shippingTaxRate };
  const hasOtherTerms =
    order &&
    ((customerId ?? null) !== order.customerId ||
      order.pricesIncludeTax !== store.pricesIncludeTax ||
      order.taxRounding !== store.taxRounding);
  const { data, error } = useLoad(['quote', body], (api) => api.POST('/api/orders/quote', { body }), {
    enabled: Boolean(draft),
    placeholderData: keepPreviousData,
    staleTime: 'static',
  });
  if (draft && hasOtherTerms) return <p className="faint">The tax may change, so the total shows after saving.</p>;
  if (!draft || !data || error)
    return (
      <p className="faint">{draft && error ? reworded(error.message) : 'The total shows once there is a line.'}</p>
    );
  return (
    <div role="status" aria-label="Running total">
      <Facts
        areSums
        of={{
          [discountAmount ? 'Goods after discount' : 'Goods']: money(data.subtotal),
          Shipping: money(data.shippingAmount),
          Tax: money(data.tax),
          Total: <strong>{money(data.total)}</strong>,
        }}
      />
    </div>
  );
}

function ShippingQuotes(): ReactNode {
  const { api, money } = useSession();
  const form = Form.useFormInstance();
  const draft = useDraft();
  const ask = useMutation({ mutationFn: (body: Draft) => unwrap(api.POST('/api/orders/quote/shipping', { body })) });
  const notes = ask.error
    ? [ask.error.message]
    : [
        ...(ask.data?.quotes.length === 0 ? ['No rate fits. Rates are under Settings.'] : []),
        ...(ask.data?.warnings ?? []),
      ];
  return (
    <div className="row" style={{ marginBottom: 14 }}>
      <Button size="small" disabled={!draft} onClick={() => ask.mutate(draft!)}>
        Get shipping quotes
      </Button>
      {ask.data?.quotes.map(({ carrier, service, amount }) => (
        <Button key={`${carrier} ${service}`} size="small" onClick={() => form.setFieldValue('shippingPrice', amount)}>
          {carrier} {service}: {money(amount)}
        </Button>
      ))}
      <span className="faint">{notes.join(' ')}</span>
    </div>
  );
}

function OrderFields({ order }: { order?: Order }): ReactNode {
  const [session, form, isNew] = [useSession(), Form.useFormInstance(), !order];
  return (
    <>
      <Fields>
        <SearchField name="customerId" label="Customer" className="double" source={customerSource(session)} />
        <TextField name="reference" label="Reference" />
        <LocationField label="Ship from" placeholder="Any location" />
      </Fields>
      <Group title="Lines">
        <ListField name="lines" noun="line" blank={{ quantity: 1 }}>
          {(index) => (
            <>
              <SearchField
                name={[index, 'productId']}
                label="Product"
                className="triple"
                required
                autoFocus={isNew && index > 0}
                source={productSource(session, true)}
                onChoose={() => form.setFieldValue(['lines', index, 'unitPrice'], undefined)}
              />
              <NumberField name={[index, 'quantity']} label="Quantity" required />
              <NumberField name={[index, 'unitPrice']} label="Unit price" placeholder="As listed" />
              <NumberField name={[index, 'discount']} label="Discount" isPercent />
            </>
          )}
        </ListField>
      </Group>
      <AddressFields
        name={['shippingAddress']}
        title="Ship to"
        note={isNew ? "Leave it empty for the customer's address." : undefined}
      />
      <Group title="Total">
        <div className="columns">
          <div>
            <Fields>
              <NumberField name="discountAmount" label="Order discount" />
              <NumberField name="shippingPrice" label="Shipping" />
            </Fields>
            <ShippingQuotes />
            <TextField name="note" label="Note" type="lines" extra="The customer can read it." />
          </div>
          <RunningTotal order={order} />
        </div>
      </Group>
    </>
  );
}

export function NewOrder({ customerId }: { customerId?: number }): ReactNode {
  const navigate = useNavigate();
  return (
    <Action<Draft, Order>
      label="New order"
      okText="Place order"
      look="primary"
      width={900}
      initial={{ customerId, lines: [{ quantity: 1 }] }}
      submit={(api, body, headers) => api.POST('/api/orders', { body, headers })}
      onDone={({ id }) => void navigate(`/orders/${id}`)}
    >
      <OrderFields />
    </Action>
  );
}

const valuesOf = (order: Order): object => ({
  ...order,
  lines: order.lines.map(({ productId, quantity, unitPrice, discount }) => ({
    productId,
    quantity,
    unitPrice,
    discount,
  })),
  shippingPrice: exact(order.shippingAmount + (order.pricesIncludeTax ? order.shippingTax : 0)),
});

export function EditOrder({ order, when }: { order: Order; when: boolean }): ReactNode {
  // The API has no null for these two.
  const withZeros = (body: Schemas['PatchOrderDto']): typeof body => ({
    ...body,
    ...(body.discountAmount === null && { discountAmount: 0 }),
    ...(body.shippingPrice === null && { shippingPrice: 0 }),
  });
  return (
    <Action<Schemas['PatchOrderDto']>
      label="Edit"
      title={`Edit order ${order.id}`}
      when={when}
      width={900}
      isEdit
      initial={valuesOf(order)}
      reread={async (api) => valuesOf(await unwrap(api.GET('/api/orders/{id}', at(order.id))))}
      submit={(api, body) => api.PATCH('/api/orders/{id}', { ...at(order.id), body: withZeros(body) })}
    >
      <OrderFields order={order} />
    </Action>
  );
}
