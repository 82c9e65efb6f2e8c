import type { IRoute, RequestHandler } from 'express';
import { match } from 'path-to-regexp';
import { Failure } from '../failures.js';
import { idParametersOf, isId } from './path-ids.js';

/** Answers a request that no route took: OPTIONS and 405 for a known path, else 404. */
export function noRoute(known: IRoute[]): RequestHandler {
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
