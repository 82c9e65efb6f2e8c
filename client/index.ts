import createFetchClient, { type Client } from 'openapi-fetch';
import { unwrap } from './errors.js';
import type { components, paths } from './schema.js';
import { eventsOf, rowsOf } from './streams.js';

export { ApiError, type Problem, unwrap } from './errors.js';
export type { components, paths };

export type Schemas = components['schemas'];

type Filter<Path extends keyof paths> = paths[Path] extends { get: { parameters: { query?: infer Query } } }
  ? Omit<NonNullable<Query>, 'format'>
  : never;

/** Without text, so that a report's type is that of its JSON. Ask for its CSV with `parseAs: 'text'`. */
type Media = `application/${string}` | `image/${string}`;

interface Abortable {
  signal?: AbortSignal;
}

export interface ClientOptions {
  /** In a browser, the page's own origin by default. */
  baseUrl?: string;
  /** An API key or a token. */
  token?: string;
}

/** openapi-fetch's typed `GET`, `POST` and so on, and the streams as `for await` loops. */
export interface InvenTrackClient extends Client<paths, Media> {
  products(filter?: Filter<'/api/products/stream'>, options?: Abortable): AsyncGenerator<Schemas['ProductDto']>;
  orders(filter?: Filter<'/api/orders/stream'>, options?: Abortable): AsyncGenerator<Schemas['OrderDto']>;
  movements(
    filter?: Filter<'/api/stock/movements/stream'>,
    options?: Abortable,
  ): AsyncGenerator<Schemas['MovementDto']>;
  /** Each event once, from `after` or else from now. It reconnects by itself, and ends when `signal` aborts. */
  events(options?: Abortable & { after?: string }): AsyncGenerator<Schemas['EventDto']>;
}

export function createClient({ baseUrl, token }: ClientOptions = {}): InvenTrackClient {
  const client = createFetchClient<paths, Media>({
    baseUrl,
    headers: token ? { authorization: `Bearer ${token}` } : {},
  });
  const streamed = <Query>(
    query: Query,
    signal?: AbortSignal,
  ): { signal?: AbortSignal; params: { query: Query }; parseAs: 'stream' } => ({
    params: { query },
    parseAs: 'stream',
    signal,
  });

  return {
    ...client,
    products: (filter, { signal } = {}) =>
      rowsOf(() => unwrap(client.GET('/api/products/stream', streamed(filter, signal)))),
    orders: (filter, { signal } = {}) =>
      rowsOf(() => unwrap(client.GET('/api/orders/stream', streamed(filter, signal)))),
    movements: (filter, { signal } = {}) =>
      rowsOf(() => unwrap(client.GET('/api/stock/movements/stream', streamed(filter, signal)))),
    async *events({ after = 'now', signal } = {}) {
      // "Now" is fixed once, or a reconnection would skip what happened while it was away.
      if (after === 'now')
        after = (await unwrap(client.GET('/api/events', { params: { query: { after } }, signal }))).nextCursor;
      yield* eventsOf<Schemas['EventDto']>(
        (cursor) => unwrap(client.GET('/api/events/stream', streamed({ after: cursor }, signal))),
        after,
        signal,
      );
    },
  };
}
