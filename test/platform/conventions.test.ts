import { ADMIN_KEY } from '../support/client.js';
import { useStore } from '../support/store.js';
import { until } from '../support/wait.js';

const api = useStore();
const JSON_TYPE = { 'content-type': 'application/json' };
const withField = (field) => `{"name":"A","price":1,${field}}`;

test.each([
  ['malformed JSON', '{"name":', 400, /not valid JSON/],
  ['bytes that are not UTF-8', Buffer.from('{"name":"\xff","price":1}', 'latin1'), 400, /not valid JSON/],
  ['deep nesting', withField(`"options":${'['.repeat(50_000)}${']'.repeat(50_000)}`), 400, /nested/],
  ['a list for a body', '[]', 400, /body must be a JSON object/],
  ['a body over 1 MB', withField(`"description":"${'x'.repeat(1_100_000)}"`), 413, /1 MB/],
  ['a NUL', withField('"sku":"a\\u0000"'), 400, /sku must not contain a NUL/],
  ['a NUL in a key', withField('"options":{"\\u0000":"a"}'), 400, /options .* NUL/],
  ['half a surrogate pair', withField('"sku":"\\ud800"'), 400, /surrogate/],
  ['a negative number', withField('"cost":-1'), 400, /cost must not be negative/],
  ['a huge number', withField('"cost":1e400'), 400, /cost must be a decimal/],
  ['a tiny number', withField('"cost":1e-400'), 400, /cost must be a decimal/],
  ['five places', withField('"cost":0.00001'), 400, /cost .* 4 decimal places/],
  ['digits that a double would drop', withField('"cost":1.00000000000000000001'), 400, /cost .* 15 significant/],
  ['a percentage for a rate', withField('"taxRate":20'), 400, /taxRate must be a fraction/],
  ['null for a required field', '{"name":null,"price":1}', 400, /name must not be null/],
  ['an unknown field', withField('"prize":1'), 400, /prize is not a known field/],
  ['a prototype key', withField('"__proto__":{}'), 400, /__proto__ is not a known field/],
])('%s is refused, and nothing is stored', async (_name, body, status, detail) => {
  const before = (await api.get('/api/products')).totalCount;
  expect((await api.must(status, 'POST', '/api/products', body, JSON_TYPE)).detail).toMatch(detail);
  expect((await api.get('/api/products')).totalCount).toBe(before);
});

test('a wrong content type is 415', async () => {
  expect((await api.must(415, 'POST', '/api/products', 'name=A')).detail).toMatch('application/json');
});

test('a problem names every field at fault, and its request', async () => {
  const body = {
    orderedAt: '2026-02-30',
    shippingAddress: { line1: 'a', city: 'b', country: 'XX' },
    lines: [{ quantity: 0 }],
  };
  const problem = await api.must(400, 'POST', '/api/orders', body, { 'x-request-id': 'trace-7' });
  expect(problem).toMatchObject({ status: 400, code: 'invalid_input', requestId: 'trace-7' });
  expect(problem.errors.map(({ field }) => field)).toEqual([
    'orderedAt',
    'shippingAddress.country',
    'lines[0].quantity',
  ]);
});

test.each([
  '/api/products?colour=red',
  '/api/products/1?x=1',
  '/api/products?pageSize=501',
  '/api/products?sku=%00',
  '/api/products?sku=a&sku=b',
])('%s is 400', async (route) => expect((await api.must(400, 'GET', route)).errors).toHaveLength(1));

test.each(['abc', '1.5', '-1', '0', '99999999999', '9'.repeat(30)])('the id %s is 404', async (id) => {
  expect((await api.send('GET', `/api/orders/${id}`)).body).toMatchObject({ status: 404, code: 'not_found' });
});

test('broken percent-encoding is 400', async () => {
  expect((await api.send('GET', '/api/products/%zz')).status).toBe(400);
});

test('other methods get 405 and Allow, and HEAD and OPTIONS work', async () => {
  const refused = await api.send('PUT', '/api/products/search', {});
  expect([refused.status, refused.headers.get('allow')]).toEqual([405, 'GET, HEAD, OPTIONS']);
  const options = await api.send('OPTIONS', '/api/orders/1');
  expect([options.status, options.headers.get('allow')]).toEqual([204, 'GET, PATCH, HEAD, OPTIONS']);
  const head = await api.send('HEAD', '/api/locations/1');
  expect([head.status, head.text, head.headers.has('etag')]).toEqual([200, '', true]);
});

test.each([
  ['/api/customers', { name: 'A' }],
  ['/api/locations', { name: 'A' }],
  ['/api/products', { name: 'A', price: 1 }],
])('ETags guard %s', async (collection, body) => {
  const route = `${collection}/${(await api.create(collection, body)).id}`;
  const etag = (await api.send('GET', route)).headers.get('etag');
  await api.must(304, 'GET', route, undefined, { 'if-none-match': etag });
  await api.must(204, 'PATCH', route, { name: 'B' }, { 'if-match': etag });
  expect((await api.must(200, 'GET', route, undefined, { 'if-none-match': etag })).name).toBe('B');
  await api.must(412, 'PUT', route, body, { 'if-match': etag });
  await api.must(412, 'DELETE', route, undefined, { 'if-match': etag });
});

test('text and numbers come back as they were sent', async () => {
  const fields = {
    name: ` <b>'; DROP TABLE products; --\\ 😀\n`,
    price: 99_999_999_999.9999,
    options: { z: '1', a: '' },
  };
  expect(JSON.stringify(await api.reread(await api.product(fields)), ['name', 'price', 'options', 'z', 'a'])).toBe(
    JSON.stringify(fields),
  );
});

test('requests are timed and logged under their id, without the key', async () => {
  const sentAt = new Date().toISOString();
  const { headers } = await api.send('GET', '/api/locations');
  expect(headers.get('server-timing')).toMatch(/^app;dur=[\d.]+$/);
  const line = new RegExp(`"time":"([^"]+)".*"requestId":"${headers.get('x-request-id')}"`);
  const [, time] = await until(() => line.exec(api.process.output));
  expect(new Date(time).toISOString()).toBe(time);
  expect([sentAt, new Date().toISOString(), time].sort()[1]).toBe(time);
  expect(api.process.output).not.toContain(ADMIN_KEY);
});

test('health is open, and the API is not', async () => {
  const { totalCount } = await api.get('/api/products');
  expect(await api.as(null).get('/health')).toMatchObject({
    status: 'Healthy',
    database: 'Connected',
    recordCount: totalCount,
  });
  await api.as(null).must(401, 'GET', '/api/products');
  await api.as('wrong').must(401, 'POST', '/api/products', '{');
});
