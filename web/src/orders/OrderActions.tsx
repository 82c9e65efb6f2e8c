import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { at, useLoad } from '../common/calls';
import { DataTable, figure, text } from '../common/DataTable';
import { AS_FILE, FileButton } from '../common/FileButton';
import { exact, formatNumber, formatPercent } from '../common/format';
import { Loaded } from '../common/Loaded';
import { Action, Confirm } from '../forms/Action';
import { CheckField, Fields, Group, LocationField, TextField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { type OpenLine, type Part, PartsField, partsOf, takenOf } from '../forms/stock-fields';
import { useSession } from '../session/session';
import { EditOrder } from './OrderForm';

type Order = Schemas['OrderDto'];

const linesWith = ({ lines }: Order, leftOf: (line: Schemas['OrderLineDto']) => number): OpenLine[] =>
  lines.map((line) => ({ ...line, left: exact(leftOf(line)) })).filter(({ left }) => left > 0);

function Picks({ id }: { id: number }): ReactNode {
  const query = useLoad(['pick list', id], (api) => api.GET('/api/orders/{id}/pick-list', at(id)));
  return (
    <Loaded query={query}>
      {({ picks, obstacles }) => (
        <Group title="Where to pick">
          <DataTable<Schemas['PickDto']>
            rows={picks}
            empty="Nothing."
            columns={[
              text('Item', ({ name, sku }) => `${name} · ${sku}`),
              text('From', ({ locationName }) => locationName),
              text('Lot', ({ lotCode }) => lotCode),
              figure('Pick', ({ quantity }) => formatNumber(quantity)),
            ]}
          />
          {obstacles.map(({ message }) => (
            <p key={message} className="fault">
              {message}
            </p>
          ))}
        </Group>
      )}
    </Loaded>
  );
}

export const CarrierFields = (): ReactNode => (
  <Fields>
    <TextField name="carrier" label="Carrier" />
    <TextField name="trackingNumber" label="Tracking number" />
  </Fields>
);

function Ship({ order }: { order: Order }): ReactNode {
  const lines = linesWith(order, (line) => line.quantity - line.quantityShipped - line.quantityBackordered);
  return (
    <Action<{ lines: Part[] }>
      label="Ship"
      title={`Ship order ${order.id}`}
      okText="Ship and invoice"
      look="primary"
      when={['confirmed', 'partially_shipped'].includes(order.status) && lines.length > 0}
      initial={{ lines: partsOf(lines, true) }}
      submit={(api, body, headers) =>
        api.POST('/api/orders/{id}/shipments', {
          ...at(order.id),
          body: { ...body, lines: takenOf(body.lines) },
          headers,
        })
      }
    >
      <PartsField lines={lines} />
      <Picks id={order.id} />
      <CarrierFields />
    </Action>
  );
}

function TakeBack({ order }: { order: Order }): ReactNode {
  const lines = linesWith(order, (line) => line.quantityShipped - line.quantityReturned);
  return (
    <Action<{ lines: Part[] }>
      label="Return"
      title="Take goods back"
      okText="Take back and credit"
      when={lines.length > 0}
      initial={{ lines: partsOf(lines, false), restock: true }}
      submit={(api, body, headers) =>
        api.POST('/api/orders/{id}/returns', {
          ...at(order.id),
          body: { ...body, lines: takenOf(body.lines) },
          headers,
        })
      }
    >
      <PartsField lines={lines} />
      <CheckField name="restock" label="Put the goods back into stock" />
      <CheckField name="creditShipping" label="Credit the shipping too" />
      <Fields>
        <LocationField placeholder="Where they left from" />
        <TextField name="reason" label="Reason" />
      </Fields>
    </Action>
  );
}

function Credit({ order }: { order: Order }): ReactNode {
  const { money } = useSession();
  type Values = { reason: string; shippingAmount?: number; amounts?: Record<string, number> };
  const linesOf = ({ amounts = {} }: Values): Schemas['LineCreditDto'][] =>
    Object.entries(amounts).map(([key, amount]) => ({ lineId: Number(key.slice(1)), amount }));
  return (
    <Action<Values>
      label="Credit"
      title="Give a credit without goods"
      okText="Raise the credit note"
      when={order.lines.some(({ quantityShipped }) => quantityShipped > 0)}
      submit={(api, values, headers) =>
        api.POST('/api/credit-notes', {
          body: {
            orderId: order.id,
            reason: values.reason,
            shippingAmount: values.shippingAmount,
            lines: linesOf(values),
          },
          headers,
        })
      }
    >
      <p className="faint">Amounts are before tax, which is added.</p>
      {order.lines
        .filter(({ quantityShipped }) => quantityShipped > 0)
        .map(({ id, name, sku, net, taxRate }) => (
          <NumberField
            key={id}
            name={['amounts', `#${id}`]}
            label={name}
            extra={`${sku}: ${money(net)} before ${formatPercent(taxRate)} tax`}
          />
        ))}
      {order.shippingAmount > 0 && <NumberField name="shippingAmount" label="Shipping" />}
      <TextField name="reason" label="Reason" required />
    </Action>
  );
}

export function OrderActions({ order }: { order: Order }): ReactNode {
  const { id, status } = order;
  const isOpen = ['held', 'confirmed', 'partially_shipped'].includes(status);
  return (
    <>
      <Confirm
        label="Confirm"
        title="Confirm the order"
        look="primary"
        when={status === 'held'}
        explanation="The hold ends, and the order can be shipped."
        submit={(api) => api.POST('/api/orders/{id}/confirm', at(id))}
      />
      <Ship order={order} />
      {isOpen && (
        <FileButton
          label="Pick list"
          load={(api) => api.GET('/api/orders/{id}/pick-list.pdf', { ...at(id), ...AS_FILE })}
        />
      )}
      <FileButton label="Pro forma" load={(api) => api.GET('/api/orders/{id}/pdf', { ...at(id), ...AS_FILE })} />
      <EditOrder order={order} when={isOpen} />
      <TakeBack order={order} />
      <Credit order={order} />
      <Confirm
        label="Cancel"
        title="Cancel the order"
        isDanger
        when={isOpen}
        explanation="What has not been shipped is free for other orders. What has been shipped stays invoiced."
        submit={(api) => api.POST('/api/orders/{id}/cancel', at(id))}
      />
    </>
  );
}
