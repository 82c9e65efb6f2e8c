import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { at } from '../common/calls';
import { Action } from '../forms/Action';
import { Fields, Group, ListField, LocationField, TextField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { SearchField } from '../forms/SearchField';
import { productSource, supplierSource } from '../forms/sources';
import { useSession } from '../session/session';

type Purchase = Schemas['PurchaseOrderDto'];
type Line = Pick<Schemas['PurchaseOrderLineDto'], 'productId' | 'quantity' | 'unitCost'>;

const termsOf = (lines: Line[]): Line[] =>
  lines.map(({ productId, quantity, unitCost }) => ({ productId, quantity, unitCost }));

function PurchaseFields(): ReactNode {
  const session = useSession();
  return (
    <>
      <Fields>
        <SearchField name="supplierId" label="Supplier" className="double" required source={supplierSource(session)} />
        <LocationField label="Deliver to" required />
        <TextField name="expectedAt" label="Expected on" type="date" />
        <TextField name="reference" label="Reference" />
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
                source={productSource(session)}
              />
              <NumberField name={[index, 'quantity']} label="Quantity" required />
              <NumberField name={[index, 'unitCost']} label="Unit cost" required />
            </>
          )}
        </ListField>
      </Group>
    </>
  );
}

/** With `suggestion`, it starts from that part of the reorder report. */
export function NewPurchase({ suggestion }: { suggestion?: Schemas['ReorderDto'] }): ReactNode {
  const [{ isoDay }, navigate] = [useSession(), useNavigate()];
  const initial = suggestion && {
    ...suggestion,
    lines: termsOf(suggestion.lines),
    expectedAt: suggestion.leadTimeDays ? isoDay(suggestion.leadTimeDays) : undefined,
  };
  return (
    <Action<Schemas['CreatePurchaseOrderDto'], Purchase>
      label={suggestion ? 'Order these' : 'New purchase order'}
      title="New purchase order"
      okText="Create"
      look="primary"
      width={860}
      initial={{ locationId: 1, lines: [{ quantity: 1 }], ...initial }}
      submit={(api, body, headers) => api.POST('/api/purchase-orders', { body, headers })}
      onDone={({ id }) => void navigate(`/purchase-orders/${id}`)}
    >
      <PurchaseFields />
    </Action>
  );
}

export function EditPurchase({ order }: { order: Purchase }): ReactNode {
  const { isoDay } = useSession();
  const initial = {
    ...order,
    lines: termsOf(order.lines),
    expectedAt: order.expectedAt && isoDay(0, Date.parse(order.expectedAt)),
  };
  return (
    <Action<Schemas['PatchPurchaseOrderDto']>
      label="Edit"
      title={`Edit purchase order ${order.id}`}
      when={order.status !== 'cancelled'}
      width={860}
      isEdit
      initial={initial}
      submit={(api, body) => api.PATCH('/api/purchase-orders/{id}', { ...at(order.id), body })}
    >
      <PurchaseFields />
    </Action>
  );
}
