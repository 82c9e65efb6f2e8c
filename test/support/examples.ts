import { operations } from './openapi.js';

/** An operation's request as Swagger UI sends it, with the examples as given. */
export function exampleOf({ method, path, parameters = [], requestBody }) {
  const route = path.replace(/\{(\w+)\}/g, (_all, name) => {
    const { example, schema } = parameters.find((parameter) => parameter.name === name);
    return encodeURIComponent(example ?? schema.example ?? schema.examples[0]);
  });
  const query = parameters
    .filter((each) => each.in === 'query' && each.required)
    .map(({ name, schema }) => `${name}=${schema.example ?? schema.examples[0]}`);
  const [type, content] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  return {
    method,
    route: query.length > 0 ? `${route}?${query.join('&')}` : route,
    body: type?.startsWith('image/') ? 'GIF89a' : content?.example,
  };
}

const ENDS_A_RECORD = /^DELETE|\/(cancel|reverse|void)$/;
const NEEDS_MORE_THAN_EXAMPLES =
  /events\/stream|\/resend$|\/imports\/|\/auth\/(logout|password)$|credit-notes.*allocations|\/allocations\//;
const FIRST = ['/api/products', '/api/locations', '/api/suppliers', '/api/orders'];

/** Runs every example that leaves its record usable, so that the store has something of everything. */
export async function runExamples(api) {
  const rank = ({ method, path }) => {
    if (method === 'GET') return 3;
    if (
      /\/(payments|allocations|refunds|credit-notes)$|purchase-orders.*returns$|\{shipmentId\}$|lots\/\{id\}$/.test(
        path,
      )
    )
      return 2;
    return method === 'POST' && FIRST.includes(path) ? 0 : 1;
  };
  const usable = operations.filter(
    ({ method, path }) => !ENDS_A_RECORD.test(`${method} ${path}`) && !NEEDS_MORE_THAN_EXAMPLES.test(path),
  );
  const refused = [];
  for (const { method, route, body } of usable.sort((a, b) => rank(a) - rank(b)).map(exampleOf)) {
    const { status, text } = await api.send(method, route, body);
    if (status >= 300) refused.push(`${method} ${route}: ${text}`);
  }
  return refused;
}
