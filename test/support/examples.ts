import { document, operations } from './openapi.js';
import { until } from './wait.js';

/** As Swagger UI shows them: by tag, and within a tag as they stand in the file. */
export const inPageOrder = document.tags.flatMap(({ name }) => operations.filter(({ tags }) => tags.includes(name)));

/** These refuse an API key, so they get the token from the login example. */
export const NEED_A_TOKEN = ['Auth_changePassword', 'Auth_logOut'];

/** An operation's request as Swagger UI sends it, with the examples as given. */
export function exampleOf({ method, path, parameters = [], requestBody }) {
  const examplesIn = (place) =>
    Object.fromEntries(
      parameters
        .filter((each) => each.in === place)
        .map(({ name, example, schema }) => [name, example ?? schema.example ?? schema.examples?.[0]])
        .filter(([, value]) => value !== undefined),
    );
  const route = path.replace(/\{(\w+)\}/g, (_all, name) => encodeURIComponent(examplesIn('path')[name]));
  const query = new URLSearchParams(examplesIn('query')).toString();
  const [type, content] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  return {
    method,
    route: query ? `${route}?${query}` : route,
    headers: { ...examplesIn('header'), ...(type && { 'content-type': type }) },
    // In Swagger UI, the reader chooses a file.
    body: type?.startsWith('image/') ? 'GIF89a' : content?.example,
  };
}

async function send(api, operation) {
  const { method, route, body, headers } = exampleOf(operation);
  if (operation.operationId !== 'Events_stream') return api.send(method, route, body, headers);
  // The stream does not end.
  const response = await api.open(route);
  await response.body.cancel();
  return { status: response.status, text: '' };
}

/**
 * Runs each example once, in page order, on an empty store. Answers those that were refused.
 * Resending a delivery calls the webhook's host, so it is run only with a `receiverUrl` to take that host's place.
 * `deletes: false` leaves the store with something of everything.
 */
export async function runExamples(api, { receiverUrl = '', deletes = true } = {}) {
  // A first start makes key 1, unless ADMIN_API_KEY is set.
  if ((await api.get('/api/api-keys')).totalCount === 0) await api.asRole('admin');
  const refused = [];
  let token;
  for (const operation of inPageOrder) {
    const { operationId, method } = operation;
    if (method === 'DELETE' && !deletes) continue;
    if (operationId === 'Webhooks_resend') {
      if (!receiverUrl) continue;
      await until(async () => (await api.get('/api/webhooks/1/deliveries')).totalCount > 0);
      await api.must(204, 'PATCH', '/api/webhooks/1', { url: receiverUrl });
    }
    const { status, text, body } = await send(NEED_A_TOKEN.includes(operationId) ? api.as(token) : api, operation);
    if (status >= 300) refused.push(`${method} ${exampleOf(operation).route}: ${text}`);
    if (operationId === 'Auth_logIn') token = body.accessToken;
  }
  return refused;
}
