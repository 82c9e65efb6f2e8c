import { fetchOverHttp2 } from './http2.js';
import { assertDocumented } from './openapi.js';

export const ADMIN_KEY = 'test-admin-key-0123456789abcdef';

/**
 * Calls the API, and checks every answer against the OpenAPI file. Text and bytes are sent as they are.
 * A server with TLS is spoken to over HTTP/2.
 */
export function client(url, token = ADMIN_KEY) {
  const call = url.startsWith('https:') ? fetchOverHttp2 : fetch;
  const authorization = token ? { authorization: `Bearer ${token}` } : {};

  /** The response with its body unread, for streams. */
  function open(route, options = {}) {
    return call(url + route, { redirect: 'manual', ...options, headers: { ...authorization, ...options.headers } });
  }

  async function send(method, route, body = undefined, headers = {}) {
    const isRaw = typeof body === 'string' || Buffer.isBuffer(body) || body instanceof FormData;
    const isJson = body !== undefined && !isRaw;
    const response = await open(route, {
      method,
      body: isJson ? JSON.stringify(body) : body,
      headers: { ...(isJson && { 'content-type': 'application/json' }), ...headers },
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = bytes.toString();
    const parses = text && /^application\/(problem\+)?json/.test(response.headers.get('content-type'));
    const answer = {
      status: response.status,
      headers: response.headers,
      bytes,
      text,
      body: parses ? JSON.parse(text) : undefined,
    };
    assertDocumented(method, route, answer);
    return answer;
  }

  async function must(status, method, route, body = undefined, headers = {}) {
    const answer = await send(method, route, body, headers);
    if (answer.status !== status)
      throw new Error(`${method} ${route}: ${answer.status}, not ${status}: ${answer.text}`);
    return answer.body;
  }

  const get = (route) => must(200, 'GET', route);
  const create = (route, body = undefined) => must(201, 'POST', route, body);

  async function all(route) {
    const first = `${route}${route.includes('?') ? '&' : '?'}${route.includes('pageSize') ? '' : 'pageSize=500'}`;
    const items = [];
    for (let page = await get(first); ; page = await get(`${first}&cursor=${page.nextCursor}`)) {
      items.push(...page.items);
      if (!page.nextCursor) return items;
    }
  }

  return {
    url,
    open,
    send,
    must,
    get,
    create,
    all,
    /** The events after a cursor, up to the end of the feed. */
    async events(after = undefined) {
      const page = await get(`/api/events?pageSize=500${after ? `&after=${after}` : ''}`);
      return page.items.length > 0 ? [...page.items, ...(await this.events(page.nextCursor))] : [];
    },
    cursorOfNow: async () => (await get('/api/events?after=now')).nextCursor,
    as: (other) => client(url, other),
    product: (fields = {}) => create('/api/products', { name: 'Widget', price: 1, ...fields }),
    /** A client with a new key of that role. */
    asRole: async (role) => client(url, (await create('/api/api-keys', { name: role, role })).key),
    asCustomer: async ({ id }) => client(url, (await create(`/api/customers/${id}/tokens`)).accessToken),
    reread: (product) => get(`/api/products/${product.id}`),
    order: (lines, fields = {}) => create('/api/orders', { ...orderOf(...lines), ...fields }),
    ship: (order, body = undefined) => create(`/api/orders/${order.id}/shipments`, body),
  };
}

/** An order's body from `[product, quantity, otherFields?]` entries. */
export const orderOf = (...lines) => ({
  lines: lines.map(([product, quantity, rest]) => ({ productId: product.id, quantity, ...rest })),
});
