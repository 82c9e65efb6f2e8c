import type { ReactNode } from 'react';
import { PageWithParts } from '../common/Page';
import { useSession } from '../session/session';
import { Keys, Users } from './access-settings';
import { Locations, ShippingRates, Store } from './shop-settings';
import { Webhooks } from './Webhooks';

type Parts = Parameters<typeof PageWithParts>[0]['parts'];

const FOR_ALL: Parts = {
  '': ['Shop settings', Store],
  locations: ['Locations', Locations],
  shipping: ['Shipping rates', ShippingRates],
};
const FOR_ADMINS: Parts = {
  ...FOR_ALL,
  users: ['Users', Users],
  keys: ['API keys', Keys],
  webhooks: ['Webhooks', Webhooks],
};

export default function SettingsPage(): ReactNode {
  return <PageWithParts path="/settings" parts={useSession().isAdmin ? FOR_ADMINS : FOR_ALL} />;
}
