import { once } from 'node:events';
import { constants } from 'node:http2';
import https from 'node:https';
import { ADMIN_KEY, orderOf } from '../support/client.js';
import { runExamples } from '../support/examples.js';
import { connectHttp2, loopbackCertificate } from '../support/http2.js';
import { startStore, useStore } from '../support/store.js';
import { tlsSettings } from '../support/tls.js';
import { times, until } from '../support/wait.js';

const api = useStore(tlsSettings);
let session;
beforeEach(async () => {
  // The server closes a connection that has been idle while slow tests ran.
  session?.destroy();
  session = await connectHttp2(api.url);
});

/** A bare stream, for what `fetch` cannot do. */
const request = (method, route, headers = {}) =>
  session
    .request({ ':method': method, ':path': route, authorization: `Bearer ${ADMIN_KEY}`, ...headers })
    .on('error', () => undefined);
const logOf = (id) => api.process.output.split('\n').filter((line) => line.includes(`"requestId":"${id}"`));
const exporting = () =>
  api.sql(
    `SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND query LIKE 'COPY%' AND state <> 'idle'`,
  );

async function readUntil(reader, wanted) {
  let text = '';
  while (!text.includes(wanted)) text += Buffer.from((await reader.read()).value).toString();
  return text;
}

test('the examples succeed, and HTTP/1.1 is served too', async () => {
  expect(await runExamples(api)).toEqual([]);
  const [response] = await once(https.get(`${api.url}/health`, { ca: (await loopbackCertificate()).cert }), 'response');
  expect([response.resume().httpVersion, response.statusCode]).toEqual(['1.1', 200]);
});

test('refusals are problem details, also while a body is still being sent', async () => {
  const json = { 'content-type': 'application/json' };
  await api.as(null).must(401, 'POST', '/api/products/import', Buffer.alloc(500_000));
  await api.must(413, 'POST', '/api/products', ' '.repeat(2_000_000), json);
  expect((await api.must(400, 'POST', '/api/products', '{', json)).code).toBe('malformed_json');
  await api.must(415, 'POST', '/api/products', 'name=A');
  await api.must(404, 'GET', '/api/products/9999');
  await api.must(400, 'GET', '/api/events/stream?after=x');
  expect((await api.send('DELETE', '/api/orders')).headers.get('allow')).toContain('POST');
});

test('ETags and idempotency keys hold', async () => {
  const product = await api.product({ quantityInStock: 5 });
  const route = `/api/products/${product.id}`;
  const etag = (await api.send('GET', route)).headers.get('etag');
  await api.must(304, 'GET', route, undefined, { 'if-none-match': etag });
  await api.must(204, 'PATCH', route, { name: 'New' }, { 'if-match': etag });
  await api.must(412, 'PATCH', route, { name: 'Newer' }, { 'if-match': etag });

  const place = () => api.send('POST', '/api/orders', orderOf([product, 1]), { 'idempotency-key': 'once' });
  const [first, again] = [await place(), await place()];
  expect([again.body, again.headers.get('idempotent-replayed')]).toEqual([first.body, 'true']);
  expect(first.headers.get('server-timing')).toMatch(/^app;dur=/);
});

test('HEAD answers as GET does, for records, exports, events and files', async () => {
  const asset = /\/assets\/[^"]+/.exec((await api.send('GET', '/')).text)[0];
  const summary = ({ status, headers }) => [status, ...['content-type', 'etag'].map((name) => headers.get(name))];
  for (const route of ['/api/locations/1', '/api/products/9999', '/api/products/stream', '/', asset, '/docs'])
    expect(summary(await api.send('HEAD', route))).toEqual(summary(await api.send('GET', route)));
  expect(summary(await api.send('HEAD', '/api/events/stream'))).toEqual([
    200,
    'text/event-stream; charset=utf-8',
    null,
  ]);
});

test('events arrive, resume from Last-Event-ID, and end with their token', async () => {
  const login = { email: 'reader@shop.example', password: 'a long passphrase' };
  await api.create('/api/users', { ...login, role: 'viewer' });
  const user = api.as((await api.must(200, 'POST', '/api/auth/login', login)).accessToken);
  const cursor = await api.cursorOfNow();
  const live = (await api.open('/api/events/stream')).body.getReader();
  await api.product({ sku: 'LIVE' });
  expect(await readUntil(live, 'LIVE')).toContain('event: product.created');
  await live.cancel();

  const resumed = (await user.open('/api/events/stream', { headers: { 'last-event-id': cursor } })).body.getReader();
  await readUntil(resumed, 'LIVE');
  await user.must(204, 'POST', '/api/auth/logout');
  await until(async () => (await resumed.read()).done);
});

test('large answers that are not yet read leave room for more on their connection', async () => {
  const image = Buffer.concat([Buffer.from('GIF89a'), Buffer.alloc(5_000_000)]);
  await api.must(204, 'PUT', '/api/products/images/large.gif', image);
  const unread = await Promise.all(times(4, () => api.open('/api/products/images/large.gif')));
  await api.get('/health');
  for (const response of unread) expect((await response.arrayBuffer()).byteLength).toBe(image.length);
});

describe('a large catalogue', () => {
  test('is uploaded, bare or in a form, and downloaded with and without gzip', async () => {
    const rows = times(400, (n) => `BIG${n},A,1,${'x'.repeat(40_000)}`);
    const file = `sku,name,price,description\n${rows.join('\n')}`;
    expect((await api.must(200, 'POST', '/api/products/import', file)).created).toBe(400);
    const form = new FormData();
    form.set('file', new Blob(['sku,name,price\nBIG400,A,1']), 'products.csv');
    expect((await api.must(200, 'POST', '/api/products/import', form)).created).toBe(1);
    for (const encoding of ['gzip', 'identity']) {
      const all = await api.must(200, 'GET', '/api/products/stream?format=json', undefined, {
        'accept-encoding': encoding,
      });
      expect(all.filter(({ sku }) => sku.startsWith('BIG'))).toHaveLength(401);
    }
  });

  test('a page too long for memory arrives whole, and HEAD gives its length', async () => {
    const { body, bytes } = await api.send('GET', '/api/products?pageSize=400');
    const { headers } = await api.send('HEAD', '/api/products?pageSize=400');
    expect([body.items.length, headers.get('content-length')]).toEqual([400, `${bytes.length}`]);
  });

  test('a cancelled download frees its query', async () => {
    const download = request('GET', '/api/products/stream');
    await once(download, 'response');
    expect(await exporting()).toHaveLength(1);
    download.close(constants.NGHTTP2_CANCEL);
    await until(async () => (await exporting()).length === 0, 10_000);
  });

  test('a download that fails midway does not look whole', async () => {
    const download = request('GET', '/api/products/stream');
    await once(download, 'response');
    await api.sql('SELECT pg_terminate_backend($1)', [(await exporting())[0].pid]);
    await expect(download.toArray()).rejects.toThrow('NGHTTP2_INTERNAL_ERROR');
  });
});

describe('a client that leaves', () => {
  test.each(['NGHTTP2_CANCEL', 'NGHTTP2_NO_ERROR'])('midway through an upload (%s) imports nothing', async (code) => {
    // Held open by trailers that never come, since closing a stream would first end its body.
    const upload = session.request(
      {
        ':method': 'POST',
        ':path': '/api/products/import',
        authorization: `Bearer ${ADMIN_KEY}`,
        'x-request-id': code,
      },
      { waitForTrailers: true },
    );
    upload.end('sku,name,price\nCUT,A,1\n');
    await once(upload, 'wantTrailers');
    await api.get('/health');
    upload.close(constants[code]);
    await until(() => logOf(code).length > 0);
    // Imports take turns, so one that had begun would be done before this one is.
    await api.must(200, 'POST', '/api/products/import', 'sku,name,price\nWHOLE,A,1\n');
    expect(await api.sql(`SELECT FROM products WHERE sku = 'CUT'`)).toEqual([]);
    expect(logOf(code)).toEqual([expect.stringContaining('"isAborted":true')]);
  });

  test.each(['GET', 'HEAD'])('before the answer to a %s is noticed at once, and only once', async (method) => {
    const release = await api.hold('LOCK TABLE suppliers');
    const waiting = request(method, '/api/suppliers', { 'x-request-id': method });
    await api.untilBlocked(1);
    waiting.close(constants.NGHTTP2_CANCEL);
    await until(() => logOf(method).length > 0, 10_000).finally(release);
    await api.get('/api/suppliers');
    expect(logOf(method)).toEqual([expect.stringContaining('"isAborted":true')]);
  });
});

test("a proxy's plain requests are redirected, and a shutdown finishes requests and ends event streams", async () => {
  const store = await startStore({ ...(await tlsSettings()), TRUST_PROXY: 'true', HTTPS_REDIRECT: 'true' });
  const plain = await store.open('/api/orders', { headers: { 'x-forwarded-proto': 'http' } });
  expect([plain.status, plain.headers.get('location')]).toEqual([308, 'https://127.0.0.1/api/orders']);

  const events = await store.open('/api/events/stream');
  const release = await store.hold('LOCK TABLE suppliers');
  const waiting = store.get('/api/suppliers');
  await store.untilBlocked(1);
  const stopped = store.process.stop();
  expect(await events.text()).toMatch(/^: connected/);
  await release();
  expect([(await waiting).items, await stopped]).toEqual([[], 0]);
  expect(store.process.output).not.toContain('"level":"error"');
});
