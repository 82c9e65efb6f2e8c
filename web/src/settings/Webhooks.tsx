import { Button } from 'antd';
import type { Schemas } from 'inventrack/client';
import { type ReactNode, useState } from 'react';
import { at, where } from '../common/calls';
import { actions, figure, longText, text } from '../common/DataTable';
import { Section } from '../common/Page';
import { PagedList } from '../common/PagedList';
import { Records } from '../common/Records';
import { Status } from '../common/Status';
import { Action, Confirm } from '../forms/Action';
import { CheckField, ChoiceField, TextField } from '../forms/fields';
import { useSession } from '../session/session';
import { Secret } from './access-settings';

const PATTERNS = [
  '*',
  'order.*',
  'order.created',
  'order.shipped',
  'stock.changed',
  'stock.low',
  'product.*',
  'invoice.*',
  'payment.*',
  'lot.*',
  'purchase_order.*',
  'customer.*',
];

function Deliveries({ webhook: { id, url } }: { webhook: Schemas['WebhookDto'] }): ReactNode {
  const { time } = useSession();
  return (
    <Section title={`Deliveries to ${url}`}>
      <PagedList<Schemas['DeliveryDto']>
        queryKey={['deliveries', id]}
        load={(api, paging) =>
          api.GET('/api/webhooks/{id}/deliveries', { params: { path: { id }, query: { ...paging, sort: '-id' } } })
        }
        empty="None yet."
        columns={[
          text('Event', ({ eventType }) => eventType),
          text('When', ({ createdAt }) => time(createdAt)),
          text('Status', ({ status }) => <Status is={status} />),
          figure('Attempts', ({ attempts }) => attempts.length),
          actions(({ id: deliveryId }) => (
            <Confirm
              label="Send again"
              title="Send the event again"
              look="small"
              explanation="It has the same id as before."
              submit={(api) => api.POST('/api/webhooks/{id}/deliveries/{deliveryId}/resend', at(id, { deliveryId }))}
            />
          )),
        ]}
      />
    </Section>
  );
}

export function Webhooks(): ReactNode {
  const [secret, setSecret] = useState<string>();
  const [opened, setOpened] = useState<Schemas['WebhookDto']>();
  return (
    <>
      <Secret name="signing secret" value={secret} />
      <Records<Schemas['WebhookDto'], Schemas['CreateWebhookDto'], Schemas['WebhookWithSecretDto']>
        noun="webhook"
        role="admin"
        blank={{ events: ['*'], isActive: true }}
        empty="No webhooks."
        removal="Events that are waiting for it are dropped."
        load={(api, paging) => api.GET('/api/webhooks', where(paging))}
        create={(api, body) => api.POST('/api/webhooks', { body })}
        onCreated={(created) => setSecret(created.secret)}
        edit={(api, id, body) => api.PATCH('/api/webhooks/{id}', { ...at(id), body })}
        remove={(api, id) => api.DELETE('/api/webhooks/{id}', at(id))}
        columns={[
          text('Address', ({ url }) => url),
          longText('Events', ({ events }) => events.join(', ')),
          text('Status', ({ isActive }) => <Status is={isActive ? 'active' : 'paused'} />),
        ]}
        moreActions={(webhook) => (
          <>
            <Button size="small" onClick={() => setOpened(webhook)}>
              Deliveries
            </Button>
            <Action<object, Schemas['WebhookWithSecretDto']>
              label="New secret"
              okText="Replace the secret"
              look="small"
              submit={(api) => api.POST('/api/webhooks/{id}/rotate-secret', at(webhook.id))}
              onDone={(changed) => setSecret(changed.secret)}
            >
              <p>Its receiver will need the new one.</p>
            </Action>
          </>
        )}
        fields={() => (
          <>
            <TextField name="url" label="Address" placeholder="https://" required autoFocus />
            <ChoiceField
              name="events"
              label="Events"
              mode="tags"
              required
              of={PATTERNS.map((value) => ({ value, label: value }))}
              extra="* stands for all. Others can be typed."
            />
            <CheckField name="isActive" label="Send events" />
          </>
        )}
      />
      {opened && <Deliveries key={opened.id} webhook={opened} />}
    </>
  );
}
