// Node's HTTP/2 requests and responses differ from those of HTTP/1.1. The differences are evened out here, so that no
// other code has to know which it has.
import { type Http2ServerRequest, Http2ServerResponse } from 'node:http2';

/** Node looks for progress this often, so an answer of which the client takes nothing is dropped within 30 s. */
const STALL_CHECK_MS = 15_000;
/** How long a client may go on sending a body that has already been answered. */
const LINGER_MS = 5_000;

const native = Http2ServerResponse.prototype;

/** Methods for the prototype of HTTP/2 responses. */
export const RESPONSE_METHODS = {
  /** Node's own returns nothing, although Express's types promise that it can be chained. */
  setHeader(this: Http2ServerResponse, name: string, value: number | string | readonly string[]): Http2ServerResponse {
    native.setHeader.call(this, name, value);
    return this;
  },

  /** Without an error, the client would be told that the body is whole. */
  destroy(this: Http2ServerResponse, error = new Error('The response was cut short')): Http2ServerResponse {
    native.destroy.call(this, error);
    return this;
  },
};

/**
 * When a stream is reset, Node reports the request's body as ended and the response as finished, and for a HEAD
 * request nothing at all. This destroys and closes both instead, as a broken HTTP/1.1 connection does.
 */
export function reportAbort(request: Http2ServerRequest, response: Http2ServerResponse): void {
  const abort = (): void => {
    if (response.writableEnded || response.destroyed) return;
    response.destroyed = true;
    request.destroy();
    response.emit('close');
    response.removeAllListeners('finish').removeAllListeners('close');
  };
  request.stream.once('aborted', abort).prependOnceListener('close', abort);
}

/** A stream counts as a request under way until both sides have ended, and the server's timeouts do not apply to it. */
export function limitAfterAnswer({ stream }: Http2ServerRequest, response: Http2ServerResponse): void {
  stream.setTimeout(STALL_CHECK_MS);
  stream.on('timeout', () => {
    if (response.writableEnded || response.destroyed) response.destroy();
  });
  if (stream.endAfterHeaders) return;
  stream.once('finish', () => {
    const linger = setTimeout(() => stream.close(), LINGER_MS).unref();
    stream.once('close', () => clearTimeout(linger));
  });
}
