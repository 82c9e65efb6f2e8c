import { type ButtonProps, Form, Input } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useSession } from '../session/session';
import { FormDialog } from '../common/FormDialog';

interface Props {
  order: Schemas['OrderDto'];
  onClose: () => void;
}

function ShipDialog({ order: { id }, onClose }: Props): ReactNode {
  const { api } = useSession();
  return (
    <FormDialog<Schemas['CreateShipmentDto']>
      title="Ship all that is left"
      okText="Ship and invoice"
      submit={(body, headers) =>
        unwrap(api.POST('/api/orders/{id}/shipments', { params: { path: { id } }, body, headers }))
      }
      onClose={onClose}
    >
      <Form.Item name="carrier" label="Carrier">
        <Input autoFocus />
      </Form.Item>
      <Form.Item name="trackingNumber" label="Tracking number">
        <Input />
      </Form.Item>
    </FormDialog>
  );
}

/** A dialog that only asks before it posts. */
function asking(action: 'confirm' | 'cancel', okText: string, consequence: string): (props: Props) => ReactNode {
  return function Question({ order: { id }, onClose }) {
    const { api } = useSession();
    const submit = (): Promise<unknown> => unwrap(api.POST(`/api/orders/{id}/${action}`, { params: { path: { id } } }));
    return (
      <FormDialog title={`${okText}?`} okText={okText} submit={submit} onClose={onClose}>
        <p>{consequence}</p>
      </FormDialog>
    );
  };
}

export const ACTIONS: {
  label: string;
  statuses: Props['order']['status'][];
  look: ButtonProps;
  Dialog: typeof ShipDialog;
}[] = [
  {
    label: 'Cancel',
    statuses: ['held', 'confirmed', 'partially_shipped'],
    look: { danger: true },
    Dialog: asking('cancel', 'Cancel the order', 'Whatever is not yet shipped becomes available again.'),
  },
  {
    label: 'Confirm',
    statuses: ['held'],
    look: { type: 'primary' },
    Dialog: asking('confirm', 'Confirm the order', 'Its hold will no longer expire.'),
  },
  { label: 'Ship', statuses: ['confirmed', 'partially_shipped'], look: { type: 'primary' }, Dialog: ShipDialog },
];
