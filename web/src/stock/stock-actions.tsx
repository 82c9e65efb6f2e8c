import { Form } from 'antd';
import type { InvenTrackClient, paths, Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import type { Call } from '../common/calls';
import { showFile } from '../common/FileButton';
import { Action } from '../forms/Action';
import { ChoiceField, Fields, LocationField, TextField } from '../forms/fields';
import { NumberField } from '../forms/NumberField';
import { LotsField } from '../forms/stock-fields';

type Lots = { lots?: Schemas['LotPartDto'][] };
type Labels = NonNullable<paths['/api/lots/{id}/label.pdf']['get']['parameters']['query']>;

/** With `lotCode`, the forms are for that lot, which was just scanned. */
export function StockActions({
  product: { id: productId, name },
  lotCode,
}: {
  product: Schemas['ProductDto'];
  lotCode?: string;
}): ReactNode {
  const withLot = <Body extends Lots & { quantity: number }>(body: Body): Body =>
    lotCode ? { ...body, lots: [{ code: lotCode, quantity: body.quantity }] } : body;
  const lots = (comesIn: boolean): ReactNode =>
    lotCode ? <p>Of the lot {lotCode}.</p> : <LotsField name={['lots']} productId={productId} comesIn={comesIn} />;
  return (
    <>
      <Action<Omit<Schemas['AdjustmentDto'], 'productId'>>
        label="Adjust stock"
        okText="Book"
        look="primary"
        initial={{ locationId: 1 }}
        submit={(api, body, headers) =>
          api.POST('/api/stock/adjustments', { body: { ...withLot(body), productId }, headers })
        }
      >
        <NumberField name="quantity" label="Change" extra="Negative to take stock out." required autoFocus />
        {lots(true)}
        <Fields>
          <LocationField required />
          <NumberField name="unitCost" label="Unit cost" placeholder="As usual" />
        </Fields>
        <TextField name="reason" label="Reason" />
      </Action>
      <Action<Omit<Schemas['CreateTransferDto'], 'lines'> & Lots & { quantity: number }>
        label="Transfer"
        title={`Transfer ${name}`}
        okText="Move"
        initial={{ fromLocationId: 1 }}
        submit={(api, { quantity, lots: named, ...body }, headers) =>
          api.POST('/api/stock/transfers', {
            body: { ...body, lines: [withLot({ productId, quantity, lots: named })] },
            headers,
          })
        }
      >
        <NumberField name="quantity" label="Quantity" required autoFocus />
        {lots(false)}
        <Fields>
          <LocationField name="fromLocationId" label="From" required />
          <LocationField name="toLocationId" label="To" required />
        </Fields>
        <TextField name="reason" label="Reason" />
      </Action>
      <Action<Schemas['RevaluationDto']>
        label="Revalue"
        title="Set the cost of what is on hand"
        submit={(api, body, headers) => api.POST('/api/stock/revaluations', { body: { ...body, productId }, headers })}
      >
        <NumberField
          name="unitCost"
          label="Unit cost"
          required
          autoFocus
          extra="It holds from now on. Past valuations stay."
        />
        <TextField name="reason" label="Reason" />
      </Action>
    </>
  );
}

function LabelSize(): ReactNode {
  return Form.useWatch('layout') === 'a4' ? (
    <NumberField name="skip" label="Labels already used" />
  ) : (
    <>
      <NumberField name="widthMm" label="Width in mm" />
      <NumberField name="heightMm" label="Height in mm" />
    </>
  );
}

export function PrintLabels({
  load,
  isSmall,
}: {
  load: (api: InvenTrackClient, labels: Labels) => Call<Blob>;
  isSmall?: boolean;
}): ReactNode {
  async function print(api: InvenTrackClient, labels: Labels): Call {
    const call = load(api, labels);
    await showFile(call);
    return call;
  }
  return (
    <Action<Labels>
      label="Labels"
      title="Print labels"
      okText="Print"
      role="any"
      look={isSmall ? 'small' : undefined}
      initial={{ copies: 1, layout: 'roll', widthMm: 89, heightMm: 36 }}
      submit={print}
    >
      <Fields>
        <NumberField name="copies" label="Copies" required autoFocus />
        <ChoiceField name="layout" label="Paper" required of={{ roll: 'Label roll', a4: 'A4 sheet of 24' }} />
        <LabelSize />
      </Fields>
    </Action>
  );
}
