import type { IncomingMessage, ServerResponse } from 'node:http';
import cors from 'cors';
import type { RequestHandler } from 'express';
import helmet from 'helmet';
import type { Settings } from '../config/settings.js';
import { Failure } from '../failures.js';

const EXPOSED_HEADERS = [
  'Allow',
  'Content-Disposition',
  'ETag',
  'Idempotent-Replayed',
  'Location',
  'Preference-Applied',
  'Retry-After',
  'Server-Timing',
  'WWW-Authenticate',
  'X-Cache',
  'X-Request-Id',
];

/** Helmet's headers are the same for every response, so its chain of middleware is run once, here. */
function helmetHeaders(): [string, string][] {
  const headers: [string, string][] = [];
  const recorder = { setHeader: (name: string, value: string) => headers.push([name, value]), removeHeader: () => 0 };
  const directives = {
    defaultSrc: ["'self'"],
    baseUri: ["'none'"],
    formAction: ["'self'"],
    // The console reads barcodes from the camera with WebAssembly.
    scriptSrc: ["'self'", "'wasm-unsafe-eval'"],
    frameAncestors: ["'none'"],
    // Swagger UI and the console's components set styles inline. The console shows images and PDFs from blobs.
    styleSrc: ["'self'", "'unsafe-inline'"],
    imgSrc: ["'self'", 'data:', 'blob:'],
    objectSrc: ['blob:'],
    frameSrc: ['blob:'],
  };
  helmet({
    contentSecurityPolicy: { useDefaults: false, directives },
    xFrameOptions: { action: 'deny' },
    strictTransportSecurity: false,
    // Every header costs each response its time, and these protect nothing here or only in browsers that are gone.
    originAgentCluster: false,
    xDnsPrefetchControl: false,
    xDownloadOptions: false,
    xPermittedCrossDomainPolicies: false,
    xXssProtection: false,
  })({} as IncomingMessage, recorder as unknown as ServerResponse, () => undefined);
  return headers;
}

export function securityHeaders({ isProduction, tls, httpsRedirect }: Settings): RequestHandler {
  const headers = helmetHeaders();
  headers.push(['Cache-Control', 'private, no-cache']);
  if (isProduction || tls || httpsRedirect) headers.push(['Strict-Transport-Security', 'max-age=31536000']);
  return (_request, response, next) => {
    for (const [name, value] of headers) response.setHeader(name, value);
    next();
  };
}

/** Health checks are let through: they come from the proxy itself, over plain HTTP. */
export const redirectToHttps: RequestHandler = (request, response, next) => {
  if (request.secure || /^\/health(\/|$)/.test(request.path)) return next();
  if (!/^[\w.:[\]-]+$/.test(request.hostname ?? '') || !request.originalUrl.startsWith('/')) {
    throw new Failure('invalid', 'bad_request', 'The request names no host to redirect to.');
  }
  response.status(308).setHeader('Location', `https://${request.hostname}${request.originalUrl}`).end();
};

/** Answers a preflight itself, since a browser sends it without credentials. */
export function crossOrigin({ corsOrigins }: Settings): RequestHandler {
  const options = { origin: corsOrigins, exposedHeaders: EXPOSED_HEADERS, maxAge: 7200 };
  const preflight = cors(options);
  const actual = cors({ ...options, preflightContinue: true });
  return (request, response, next) => {
    const { method, headers } = request;
    response.setHeader('Vary', 'Origin');
    if (!headers.origin) return next();
    (method === 'OPTIONS' && headers['access-control-request-method'] ? preflight : actual)(request, response, next);
  };
}
