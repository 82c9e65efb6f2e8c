import http2 from 'node:http2';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import selfsigned from 'selfsigned';

let certificate;
const sessions = new Map();

/** One self-signed certificate for this machine, which the clients here trust. */
export function loopbackCertificate() {
  const extensions = [
    {
      name: 'subjectAltName',
      altNames: [
        { type: 7, ip: '127.0.0.1' },
        { type: 2, value: 'localhost' },
      ],
    },
  ];
  return (certificate ??= selfsigned.generate(undefined, { keySize: 2048, algorithm: 'sha256', extensions }));
}

export async function connectHttp2(url, settings = {}) {
  // The streams of a broken session fail too, which is where tests look.
  return http2.connect(url, { ca: (await loopbackCertificate()).cert, settings }).on('error', () => undefined);
}

async function sharedSession(origin) {
  const known = await sessions.get(origin);
  if (!known || known.closed || known.destroyed) sessions.set(origin, connectHttp2(origin));
  return sessions.get(origin);
}

/** `fetch`, which itself speaks only HTTP/1.1, over one HTTP/2 connection for each server, as a browser has it. */
export async function fetchOverHttp2(url, options) {
  const request = new Request(url, options);
  const { origin, pathname, search } = new URL(url);
  const stream = (await sharedSession(origin)).request(
    {
      ':method': request.method,
      ':path': pathname + search,
      'accept-encoding': 'gzip',
      ...Object.fromEntries(request.headers),
    },
    { endStream: !request.body, signal: options.signal },
  );
  if (request.body) Readable.fromWeb(request.body).pipe(stream);
  const received = await new Promise((resolve, reject) => {
    stream.on('response', resolve).on('error', reject);
    stream.on('close', () => reject(new Error(`The stream closed without an answer, with code ${stream.rstCode}`)));
  });
  const status = received[':status'];
  const headers = Object.entries(received).filter(([name]) => !name.startsWith(':'));
  if (request.method === 'HEAD' || [204, 304].includes(status)) {
    stream.resume();
    return new Response(null, { status, headers });
  }
  const body = received['content-encoding'] === 'gzip' ? pipeline(stream, createGunzip(), () => undefined) : stream;
  return new Response(ReadableStream.from(body), { status, headers });
}
