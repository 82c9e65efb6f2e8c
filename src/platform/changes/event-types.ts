/** Every kind of event. docs/events.md gives their data. */
export const EVENT_TYPES = [
  ...(['product.created', 'product.updated', 'product.deleted', 'image.saved', 'image.deleted'] as const),
  ...(['stock.changed', 'stock.low', 'location.created', 'location.updated', 'location.deleted'] as const),
  ...(['customer.created', 'customer.updated', 'customer.deleted', 'customer.tokens_revoked'] as const),
  ...([
    'order.created',
    'order.updated',
    'order.confirmed',
    'order.expired',
    'order.cancelled',
    'order.shipped',
  ] as const),
  ...(['order.returned', 'invoice.created', 'invoice.paid', 'payment.created', 'credit_note.created'] as const),
  ...(['supplier.created', 'supplier.updated', 'supplier.deleted', 'transfer.created'] as const),
  ...(['purchase_order.created', 'purchase_order.received', 'purchase_order.cancelled'] as const),
  ...(['stocktake.created', 'stocktake.counted', 'stocktake.completed', 'stocktake.cancelled'] as const),
  ...(['shipping_rate.created', 'shipping_rate.updated', 'shipping_rate.deleted'] as const),
  ...(['import.queued', 'import.completed', 'import.failed'] as const),
  ...(['api_key.created', 'api_key.revoked', 'user.created', 'user.updated', 'user.deleted'] as const),
  ...(['webhook.created', 'webhook.updated', 'webhook.deleted', 'webhook.deliveries_expired'] as const),
  ...(['token.revoked', 'store.restored'] as const),
];

export type EventType = (typeof EVENT_TYPES)[number];

/** The types that patterns such as `order.created`, `order.*` and `*` stand for. */
export function typesMatching(patterns: string[]): EventType[] {
  return EVENT_TYPES.filter((type) => [type, type.replace(/\..*/, '.*'), '*'].some((form) => patterns.includes(form)));
}
