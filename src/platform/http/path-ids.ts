import type { Express } from 'express';

/** The parameters of a route's path that hold ids: `:id`, and those named like `:customerId`. */
export const idParametersOf = (path: string): string[] => path.match(/(?<=:)(id|\w+Id)\b/g) ?? [];

export const isId = (text: unknown): boolean => typeof text === 'string' && /^[1-9]\d{0,14}$/.test(text);

/** Makes ids match only ids, so that `/products/abc` is no route and `/products/search` is never taken for one. */
export function matchOnlyIds(app: Express, paths: string[]): void {
  const names = [...new Set(paths.flatMap(idParametersOf))];
  app.param(names, (_request, _response, next, value) => next(isId(value) ? undefined : 'route'));
}
