/** For each resource, what can happen to it. The application fills it in, in event-types.ts. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface KnownEvents {}

/** Such as `order.created`. */
export type EventType = {
  [Resource in keyof KnownEvents]: `${Resource}.${KnownEvents[Resource][number]}`;
}[keyof KnownEvents];
