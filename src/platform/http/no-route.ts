import type { Express, IRoute, RequestHandler } from 'express';
import { match } from 'path-to-regexp';
import { Failure } from '../failures.js';
import { idParametersOf } from './endpoint.js';

const isId = (text: unknown): boolean => typeof text === 'string' && /^[1-9]\d{0,14}$/.test(text);
const isOfApi = ({ path }: IRoute): boolean => path.startsWith('/api/');

/** Answers a request that no route took: OPTIONS and 405 for a known path, else 404. */
function noRoute(known: IRoute[]): RequestHandler {
  const routes = known.map(({ path, stack }) => ({
    match: match(path, { decode: false }),
    ids: idParametersOf(path),
    methods: stack.map(({ method }) => method.toUpperCase()),
  }));

  return ({ path, method }, response) => {
    const methods = routes.flatMap((route) => {
      const found = route.match(path);
      return found && route.ids.every((name) => isId(found.params[name])) ? route.methods : [];
    });
    if (methods.length === 0) throw new Failure('not_found', 'not_found', `There is nothing at ${path}.`);

    const allowed = [...new Set([...methods, ...(methods.includes('GET') ? ['HEAD'] : []), 'OPTIONS'])].join(', ');
    response.setHeader('Allow', allowed);
    if (method === 'OPTIONS') return void response.status(204).end();
    throw new Failure('method_not_allowed', 'method_not_allowed', `${path} allows ${allowed}.`);
  };
}

/** An id matches only ids, so that `/api/products/abc` is no route and `/api/products/search` is never taken for one. */
function matchOnlyIds({ path, stack: [layer] }: IRoute): void {
  const ids = idParametersOf(path);
  if (!layer || ids.length === 0) return;
  const { handle } = layer;
  layer.handle = (request, response, next): unknown =>
    ids.every((name) => isId(request.params[name])) ? handle(request, response, next) : next('route');
}

/** Call it once all routes are known. */
export function refuseOtherRequests(app: Express): void {
  const routes = app.router.stack.flatMap(({ route }) => route ?? []);
  // Nest registers middleware as routes too, before the handlers, and there `:id` must also cover `search`.
  const handlers = new Map(routes.map((route) => [`${route.stack[0]?.method} ${route.path}`, route]));
  for (const route of handlers.values()) if (isOfApi(route)) matchOnlyIds(route);
  app.use(noRoute(routes));
}
