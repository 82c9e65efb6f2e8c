import type { Response } from 'express';
import { etagOf, listsEtag } from '../etag.js';
import { LongReply, partsOf } from './long-reply.js';
import { sendChunks } from './send-chunks.js';

const CHUNK_BYTES = 128 * 1024;

/** A body that is ready to send. */
export class Reply {
  constructor(
    readonly body: string | Buffer,
    readonly contentType = 'application/json; charset=utf-8',
    private knownEtag?: string,
  ) {}

  get etag(): string {
    return (this.knownEtag ??= etagOf(this.body));
  }
}

/** A file for the browser to show, and to save under `name`. */
export function namedFile(response: Response, file: { name: string; mediaType: string; bytes: Buffer }): Reply {
  response.setHeader('Content-Disposition', `inline; filename="${file.name}"`);
  return new Reply(file.bytes, file.mediaType);
}

const renderedOnce = new WeakMap<object, Reply>();

/** A frozen object, which is what a cache holds, is serialised and hashed only once. */
function render(result: unknown): Reply | LongReply {
  if (typeof result !== 'object' || result === null) return new Reply(JSON.stringify(result));
  if (result instanceof Reply) return result;
  const known = renderedOnce.get(result);
  if (known) return known;
  const parts = partsOf(result);
  if (!parts.every((part) => typeof part === 'string')) return new LongReply(parts);
  const reply = new Reply(parts.join(''));
  if (Object.isFrozen(result)) renderedOnce.set(result, reply);
  return reply;
}

const ready: [Response, string | Buffer][] = [];

/**
 * Responses are ended together, at the end of the event loop's turn. Sent one by one, each would wake the receiving process
 * anew, which costs more than making the answer.
 */
function endSoon(response: Response, body: string | Buffer): void {
  if (ready.push([response, body]) === 1) setImmediate(endAll);
}

function endAll(): void {
  for (const [response, body] of ready.splice(0)) response.end(body);
}

function* chunksOf(body: string | Buffer): Generator<Buffer> {
  const bytes = typeof body === 'string' ? Buffer.from(body) : body;
  for (let start = 0; start < bytes.length; start += CHUNK_BYTES) yield bytes.subarray(start, start + CHUNK_BYTES);
}

/** A body that the socket may not take at once, and that so needs a limit on a client that stalls. */
function sendLong(response: Response, byteLength: number, chunks: Iterable<Buffer>): void {
  response.setHeader('Content-Length', byteLength);
  if (response.req.method === 'HEAD') return void response.end();
  // A failure breaks the connection, which is all that can be done once the status has gone out.
  sendChunks(response, chunks).catch(() => undefined);
}

/** Sends what a controller returned. Every successful read gets an ETag and honours `If-None-Match`. */
export function send(response: Response, result: unknown): void {
  if (result === undefined) return void response.end();
  const reply = render(result);
  const { method, headers } = response.req;
  if (response.statusCode === 200 && (method === 'GET' || method === 'HEAD')) {
    response.setHeader('ETag', reply.etag);
    if (headers['if-none-match'] && listsEtag(headers['if-none-match'], reply.etag)) {
      return void response.status(304).end();
    }
  }
  response.setHeader('Content-Type', reply.contentType);
  if (reply instanceof LongReply) return sendLong(response, reply.byteLength, reply.chunks());
  const byteLength = Buffer.byteLength(reply.body);
  if (byteLength > CHUNK_BYTES) return sendLong(response, byteLength, chunksOf(reply.body));
  response.setHeader('Content-Length', byteLength);
  endSoon(response, reply.body);
}
