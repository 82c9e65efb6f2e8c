import { Form } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { at } from '../common/calls';
import { sumOf } from '../common/format';
import { Facts } from '../common/Page';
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

function Total(): ReactNode {
  const { money } = useSession();
  const lines = Form.useWatch<Partial<Line>[] | undefined>('lines') ?? [];
  return (
    <Facts
      areSums
      of={{
        'Total before tax': money(sumOf(lines.map((line) => Number(line?.quantity) * Number(line?.unitCost) || 0))),
      }}
    />
  );
}

function PurchaseFields(): ReactNode {
  const [session, form] = [useSession(), Form.useFormInstance()];
  async function suggestCost(index: number, id?: number): Promise<void> {
    const { data } = id ? await session.api.GET('/api/products/{id}', at(id)) : {};
    if (typeof data?.cost === 'number') form.setFieldValue(['lines', index, 'unitCost'], data.cost);
  }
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
                onChoose={(id) => void suggestCost(index, id)}
              />
              <NumberField name={[index, 'quantity']} label="Quantity" required />
              <NumberField name={[index, 'unitCost']} label="Unit cost" required />
            </>
          )}
        </ListField>
        <Total />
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
  const valuesOf = ({ lines, expectedAt, ...rest }: Purchase): object => ({
    ...rest,
    lines: termsOf(lines),
    expectedAt: expectedAt && isoDay(0, Date.parse(expectedAt)),
  });
  return (
    <Action<Schemas['PatchPurchaseOrderDto']>
      label="Edit"
      title={`Edit purchase order ${order.id}`}
      when={order.status !== 'cancelled'}
      width={860}
      isEdit
      initial={valuesOf(order)}
      reread={async (api) => valuesOf(await unwrap(api.GET('/api/purchase-orders/{id}', at(order.id))))}
      submit={(api, body) => api.PATCH('/api/purchase-orders/{id}', { ...at(order.id), body })}
    >
      <PurchaseFields />
    </Action>
  );
}
