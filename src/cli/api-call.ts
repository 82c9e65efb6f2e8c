import { isIPv6 } from 'node:net';
import type { Readable } from 'node:stream';
import { type Dispatcher, request } from 'undici';
import { Environment } from '../platform/config/environment.js';
import { messageOf, UsageError } from '../platform/failures.js';

export interface ServerOptions {
  url?: string;
  key?: string;
}

interface Call {
  path: string;
  query: Record<string, string | boolean | undefined>;
  upload?: { body: Readable; size: number };
}

const ANSWER_TIMEOUT_MS = 3_600_000;

/** Where the server that these settings describe is reached from its own machine. */
export function ownServerUrl(env: Environment): string {
  const host = env.text('HOST')?.replace(/^(0\.0\.0\.0|::)$/, '127.0.0.1') ?? '127.0.0.1';
  return `http${env.text('TLS_CERT') ? 's' : ''}://${isIPv6(host) ? `[${host}]` : host}:${env.text('PORT') ?? 3000}`;
}

/** Calls a running server: by default the one that this folder's settings describe. */
export async function callApi(options: ServerOptions, { path, query, upload }: Call): Promise<Dispatcher.ResponseData> {
  const env = Environment.load();
  const url = (options.url ?? env.text('INVENTRACK_URL') ?? ownServerUrl(env)).replace(/\/+$/, '');
  const key = options.key ?? env.text('INVENTRACK_API_KEY') ?? env.text('ADMIN_API_KEY');
  if (!key) throw new UsageError('Give an API key with --key, or set INVENTRACK_API_KEY.');
  try {
    return await request(url + path, {
      method: upload ? 'POST' : 'GET',
      query: Object.fromEntries(Object.entries(query).filter(([, value]) => value !== undefined)),
      headers: { authorization: `Bearer ${key}`, ...(upload && { 'content-length': `${upload.size}` }) },
      body: upload?.body,
      headersTimeout: ANSWER_TIMEOUT_MS,
    });
  } catch (error) {
    throw new UsageError(`No answer from ${url}: ${messageOf(error)}. Is the server running? See --url.`);
  }
}

/** Whatever answered may not be InvenTrack, so a body that is no JSON still gets a `detail`. */
export async function readAnswer({ body, statusCode }: Dispatcher.ResponseData): Promise<{ detail?: string }> {
  return (await body.json().catch(() => ({ detail: `The server answered with status ${statusCode}.` }))) as object;
}

/** `name=value` arguments as an object. */
export function pairsOf(pairs: string[] = [], prefix = ''): Record<string, string> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const at = pair.indexOf('=');
      if (at < 1) throw new UsageError(`${pair} must have the form name=value.`);
      return [prefix + pair.slice(0, at), pair.slice(at + 1)];
    }),
  );
}
