import { createServer, IncomingMessage, type Server, ServerResponse } from 'node:http';
import { createSecureServer, type Http2SecureServer, Http2ServerRequest, type Http2ServerResponse } from 'node:http2';
import { createRequire } from 'node:module';
import { ExpressAdapter } from '@nestjs/platform-express';
import express, { type Express, type Request, type Response } from 'express';
import type { Settings } from '../../platform/config/settings.js';
import { limitAfterAnswer, reportAbort, RESPONSE_METHODS } from './http2-parity.js';

// The package has no type declarations.
const withHttp2 = createRequire(import.meta.url)('http2-express') as (create: typeof express) => Express;

const TIMEOUTS = {
  headersTimeout: 10_000,
  // Each body has a tighter limit where it is read; this one must leave room for the largest upload.
  requestTimeout: 30 * 60_000,
  // Longer than the 60 seconds of common load balancers, so that it is they who close an idle connection.
  keepAliveTimeout: 65_000,
  connectionsCheckingInterval: 1_000,
};

const HTTP2_LIMITS = {
  settings: { maxConcurrentStreams: 100 },
  // In MB of unsent answers. Beyond it a connection's new requests are refused, and the default is just two images.
  maxSessionMemory: 512,
};

/** Express, served over HTTP/1.1 or with TLS also over HTTP/2. */
export class HttpAdapter extends ExpressAdapter {
  constructor(private readonly tls: Settings['tls']) {
    super(tls ? withHttp2(express) : express());
  }

  override initHttpServer(): void {
    const app = this.getInstance<Express>();
    this.httpServer = this.tls ? (createTlsServer(app, this.tls) as unknown as Server) : createPlainServer(app);
  }
}

/**
 * Express changes the prototype of every request and response, which makes V8 handle them at half its speed. So Node is
 * given classes that already have Express's prototypes.
 */
function createPlainServer(app: Express): Server {
  class AppRequest extends IncomingMessage {}
  class AppResponse extends ServerResponse<AppRequest> {}
  app.request = Object.setPrototypeOf(AppRequest.prototype, app.request) as Request;
  app.response = Object.setPrototypeOf(AppResponse.prototype, app.response) as Response;
  return createServer(
    { ...TIMEOUTS, IncomingMessage: AppRequest, ServerResponse: AppResponse as typeof ServerResponse },
    app,
  );
}

function createTlsServer(app: Express, tls: Settings['tls']): Http2SecureServer {
  Object.assign((app as Express & { http2Response: object }).http2Response, RESPONSE_METHODS);
  const handle = app as unknown as (request: Http2ServerRequest, response: Http2ServerResponse) => void;
  const server = createSecureServer(
    { ...tls, ...HTTP2_LIMITS, allowHTTP1: true, handshakeTimeout: TIMEOUTS.headersTimeout },
    (request, response) => {
      if (request instanceof Http2ServerRequest) {
        reportAbort(request, response);
        limitAfterAnswer(request, response);
      }
      handle(request, response);
    },
  );
  server.on('session', (session) => session.setTimeout(TIMEOUTS.keepAliveTimeout, () => session.close()));
  return Object.assign(server, TIMEOUTS);
}
