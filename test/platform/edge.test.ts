import net from 'node:net';
import { ADMIN_KEY } from '../support/client.js';
import { startStore, useStore } from '../support/store.js';
import { tally, times } from '../support/wait.js';

const api = useStore();
const PNG = Buffer.from('89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489', 'hex');
const preflight = (store, origin) =>
  store.as(null).send('OPTIONS', '/api/orders', undefined, {
    origin,
    'access-control-request-method': 'POST',
    'access-control-request-headers': 'authorization,idempotency-key',
  });

test('in development, localhost may call from a browser, and can read even a refusal', async () => {
  const origin = 'http://localhost:5173';
  const { status, headers } = await preflight(api, origin);
  expect([status, headers.get('access-control-allow-origin'), headers.get('access-control-allow-headers')]).toEqual([
    204,
    origin,
    'authorization,idempotency-key',
  ]);
  const refused = await api.as(null).send('GET', '/api/orders', undefined, { origin });
  expect(refused.headers.get('access-control-expose-headers')).toMatch(/ETag.*Location/);
  expect(refused.headers.get('x-content-type-options')).toBe('nosniff');
  expect((await preflight(api, 'http://localhost.evil.example')).headers.has('access-control-allow-origin')).toBe(
    false,
  );
  expect((await api.as(null).send('GET', '/docs/openapi.json')).body.openapi).toBe('3.1.0');
});

test('in production behind a proxy: redirect, HSTS, named origins only, no Swagger, and the rate limit', async () => {
  const store = await startStore({
    NODE_ENV: 'production',
    TRUST_PROXY: 'true',
    CORS_ORIGINS: 'https://shop.example',
    RATE_LIMIT_PER_MINUTE: '3',
  });
  const secure = (route, headers = {}) =>
    store.send('GET', route, undefined, { 'x-forwarded-proto': 'https', ...headers });
  const plain = await store.open('/api/orders?page=2', { headers: { 'x-forwarded-host': 'api.example' } });
  expect([plain.status, plain.headers.get('location')]).toEqual([308, 'https://api.example/api/orders?page=2']);
  await store.get('/health');
  expect((await secure('/docs')).status).toBe(404);
  const allowedOrigin = async (origin) =>
    (await secure('/health', { origin })).headers.get('access-control-allow-origin');
  expect([await allowedOrigin('https://shop.example'), await allowedOrigin('http://localhost')]).toEqual([
    'https://shop.example',
    null,
  ]);

  const answers = await Promise.all(times(5, () => secure('/api/orders')));
  expect(tally(answers)).toEqual({ 200: 3, 429: 2 });
  const { headers } = answers.find(({ status }) => status === 429);
  expect([Number(headers.get('retry-after')) > 0, headers.get('strict-transport-security')]).toEqual([
    true,
    'max-age=31536000',
  ]);
});

test('slow headers, a slow body, and long waits for a lock all end, while other requests go on', async () => {
  const trickle = async (text) => {
    const socket = net.connect(Number(new URL(api.url).port), '127.0.0.1');
    socket.write(text);
    return Buffer.concat(await socket.toArray())
      .toString()
      .split(' ')[1];
  };
  const start = `POST /api/products HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer ${ADMIN_KEY}\r\n`;
  const slow = Promise.all([trickle(start), trickle(`${start}Content-Length: 10\r\n\r\n{`)]);

  const release = await api.hold('LOCK TABLE customers');
  const writes = Promise.all(times(40, () => api.send('POST', '/api/customers', { name: 'A' })));
  await api.untilBlocked(4);
  await api.get('/api/products');
  expect((await api.blocked()).length).toBeGreaterThan(0);
  expect(tally(await writes)).toEqual({ 503: 40 });
  await release();
  expect(await slow).toEqual(['408', '408']);
});

test('an ETag still counts after a compressing proxy has altered it', async () => {
  const route = `/api/suppliers/${(await api.create('/api/suppliers', { name: 'A' })).id}`;
  for (const [n, form] of [
    '"$1-gzip"',
    '"$1-zstd"',
    '"$1-br"',
    'W/"$1-gzip"',
    'W/"$1"',
    '"x", "$1-br-gzip"',
  ].entries()) {
    const etag = (await api.send('GET', route)).headers.get('etag');
    const altered = etag.replace(/"(.*)"/, form);
    await api.must(304, 'GET', route, undefined, { 'if-none-match': altered });
    await api.must(412, 'PATCH', route, { name: 'No' }, { 'if-match': etag.replace(/"$/, '-other"') });
    await api.must(204, 'PATCH', route, { name: `Name ${n}` }, { 'if-match': altered });
    await api.must(412, 'PATCH', route, { name: 'No' }, { 'if-match': altered });
    await api.must(200, 'GET', route, undefined, { 'if-none-match': altered });
  }
});

test('an image is stored under a name, judged by content, and served with an ETag', async () => {
  const route = '/api/products/images/2024/..%2F..%2Fa b.jpg';
  await api.must(204, 'PUT', route, PNG, { 'content-type': 'text/html' });
  const { bytes, headers } = await api.send('GET', route);
  expect([bytes, headers.get('content-type'), headers.get('x-content-type-options')]).toEqual([
    PNG,
    'image/png',
    'nosniff',
  ]);
  await api.must(304, 'GET', route, undefined, { 'if-none-match': headers.get('etag') });
  await api.must(204, 'PUT', route, 'GIF89a');
  await api.must(412, 'DELETE', route, undefined, { 'if-match': headers.get('etag') });
  await api.must(415, 'PUT', route, '<svg onload="alert(1)"/>', { 'content-type': 'image/png' });
  await api.must(413, 'PUT', route, Buffer.concat([PNG, Buffer.alloc(5 * 1024 * 1024)]));
  await api.must(400, 'GET', '/api/products/images/a%00');
  await api.must(204, 'DELETE', route);
  await api.must(404, 'GET', route);
});

test('metrics show latency by route, cache reads, pool use and event-loop lag', async () => {
  await api.reread(await api.product());
  const { text } = await api.send('GET', '/metrics');
  expect(text).toContain('http_request_duration_seconds_count{method="GET",route="/api/products/:id",status="200"} 1');
  expect(text).toContain('inventrack_cache_reads_total{cache="product",result="miss"} 1');
  expect(text).toMatch(/^inventrack_pool_connections\{pool="main",state="idle"\} [1-9]/m);
  expect(text).toMatch(/^nodejs_eventloop_lag_p99_seconds /m);
});
