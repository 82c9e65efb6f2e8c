import type { EventType } from '../../platform/changes/event-type.js';

/** Every kind of event. docs/events.md gives their data. */
const EVENTS = {
  product: ['created', 'updated', 'deleted'],
  image: ['saved', 'deleted'],
  stock: ['changed', 'low', 'reversed', 'revalued'],
  lot: ['updated', 'expired'],
  location: ['created', 'updated', 'deleted'],
  customer: ['created', 'updated', 'deleted', 'tokens_revoked'],
  order: [
    'created',
    'updated',
    'confirmed',
    'expired',
    'cancelled',
    'shipped',
    'returned',
    'shipment_updated',
    'shipment_voided',
    'backorder_filled',
  ],
  invoice: ['created', 'paid', 'reopened'],
  payment: ['created', 'allocated', 'reversed'],
  credit_note: ['created', 'allocated'],
  refund: ['created', 'reversed'],
  supplier: ['created', 'updated', 'deleted'],
  transfer: ['created'],
  purchase_order: ['created', 'updated', 'received', 'receipt_voided', 'returned', 'return_voided', 'cancelled'],
  stocktake: ['created', 'counted', 'completed', 'cancelled'],
  shipping_rate: ['created', 'updated', 'deleted'],
  import: ['queued', 'completed', 'failed'],
  api_key: ['created', 'revoked'],
  user: ['created', 'updated', 'deleted'],
  token: ['revoked'],
  webhook: ['created', 'updated', 'deleted', 'deliveries_expired'],
  store: ['updated', 'restored'],
} as const;

type Events = typeof EVENTS;

// This lets the compiler check what services record, without their importing this file.
declare module '../../platform/changes/event-type.js' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it is merged with the platform's
  interface KnownEvents extends Events {}
}

export const RESOURCES = Object.keys(EVENTS);

/** Only admins see their events and history. */
export const ADMIN_RESOURCES = ['api_key', 'user', 'token', 'webhook'];

export const EVENT_TYPES = Object.entries(EVENTS).flatMap(([resource, actions]) =>
  actions.map((action) => `${resource}.${action}` as EventType),
);

/** The types that patterns such as `order.created`, `order.*` and `*` stand for. */
export function typesMatching(patterns: string[]): EventType[] {
  return EVENT_TYPES.filter((type) => [type, type.replace(/\..*/, '.*'), '*'].some((form) => patterns.includes(form)));
}
