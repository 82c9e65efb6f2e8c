import type { Request } from 'express';
import { Failure, messageOf } from '../failures.js';
import { parseExactJson } from '../numbers/exact-json.js';
import { readBody } from './request-body.js';

const MAX_JSON_BYTES = 1024 * 1024;
const JSON_TYPE = /^application\/(?:[\w.-]+\+)?json\s*(?:;\s*charset="?utf-?8"?\s*)?;?$/i;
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
