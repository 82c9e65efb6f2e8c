import type { Request } from 'express';
import { Failure, messageOf } from '../failures.js';
import { Decimal, MAX_DIGITS } from '../numbers/decimal.js';
import { readBody } from './request-body.js';

const MAX_JSON_BYTES = 1024 * 1024;
const MAX_DEPTH = 16;
const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json\s*(?:;\s*charset="?utf-?8"?\s*)?;?$/i;
// Strings are matched only so that what stands inside them is passed over.
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|-?\d[\d.eE+-]*/g;
const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** Reads a request's JSON body. An empty one is `{}`. */
export async function readJsonBody(request: Request): Promise<unknown> {
  const bytes = await readBody(request, MAX_JSON_BYTES);
  if (bytes.length === 0) return {};
  if (!JSON_TYPE.test(request.headers['content-type'] ?? '')) {
    throw new Failure('unsupported_type', 'unsupported_media_type', 'Send the body as Content-Type: application/json.');
  }
  try {
    return parseExactJson(UTF8.decode(bytes));
  } catch (error) {
    throw new Failure('invalid', 'malformed_json', `The body is not valid JSON: ${messageOf(error)}.`);
  }
}

function survivesDouble(literal: string): boolean {
  if (literal.length <= MAX_DIGITS && !/e/i.test(literal)) return true;
  return literal.length < 100 && Number.isFinite(Number(literal)) && Decimal.of(literal).equals(Decimal.of(+literal));
}

/** `JSON.parse`, except that a number which it would round comes out as Infinity, for its field to refuse by name. */
export function parseExactJson(text: string): unknown {
  const parsed: unknown = JSON.parse(text);
  let depth = 0;
  const exact = text.replace(TOKEN, (token) => {
    if (token === '[' || token === '{') {
      if (++depth > MAX_DEPTH) throw new RangeError(`it is nested more than ${MAX_DEPTH} levels deep`);
    } else if (token === ']' || token === '}') {
      depth--;
    } else if (!token.startsWith('"') && !survivesDouble(token)) {
      return '1e999';
    }
    return token;
  });
  return exact === text ? parsed : JSON.parse(exact);
}
