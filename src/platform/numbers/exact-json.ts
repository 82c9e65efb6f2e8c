import { Decimal, MAX_DIGITS } from './decimal.js';

export const MAX_JSON_DEPTH = 16;
// Strings are matched only so that what stands inside them is passed over.
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|-?\d[\d.eE+-]*/g;

/** Whether a JSON number prints back as the same decimal after being parsed. */
export function survivesDouble(literal: string): boolean {
  if (literal.length <= MAX_DIGITS && !/e/i.test(literal)) return true;
  return literal.length < 100 && Number.isFinite(Number(literal)) && Decimal.of(literal).equals(Decimal.of(+literal));
}

/** `JSON.parse`, except that a number which it would round comes out as Infinity, for its field to refuse by name. */
export function parseExactJson(text: string): unknown {
  const parsed: unknown = JSON.parse(text);
  let depth = 0;
  const exact = text.replace(TOKEN, (token) => {
    if (token === '[' || token === '{') {
      if (++depth > MAX_JSON_DEPTH) throw new RangeError(`it is nested more than ${MAX_JSON_DEPTH} levels deep`);
    } else if (token === ']' || token === '}') {
      depth--;
    } else if (!token.startsWith('"') && !survivesDouble(token)) {
      return '1e999';
    }
    return token;
  });
  return exact === text ? parsed : JSON.parse(exact);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
