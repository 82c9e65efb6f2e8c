/**
 * `{ ...base, ...additions }`, for the way of every order. Where a literal starts with a spread and then adds fields,
 * Node 20 makes a new hidden class for each object. That takes ten times as long, and slows all code that reads it.
 */
export const merged = <Base extends object, Additions extends object>(
  base: Base,
  additions: Additions,
): Base & Additions => Object.assign({}, base, additions);
