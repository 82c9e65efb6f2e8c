import { orderOf } from '../support/client.js';
import { sendJson, startStandIn } from '../support/loopback.js';
import { startStore, useStore } from '../support/store.js';
import { until } from '../support/wait.js';

const address = { line1: '80 Pine Street', city: 'Seattle', region: 'WA', postalCode: '98101', country: 'US' };
const rate = (service, amount, days) => ({
  carrier: 'USPS',
  service,
  rate: amount,
  currency: 'USD',
  delivery_days: days,
});
const RATES = {
  rates: [rate('Express', '41.00', 1), rate('Ground', '9.10', null)],
  messages: [{ carrier: 'UPS', message: ['no account'] }],
};

let easyPost, answers, route;
const api = useStore(async () => {
  easyPost = await startStandIn((_request, response) => answers.shift()(response));
  return { EASYPOST_API_KEY: 'test-key', EASYPOST_BASE_URL: easyPost.url };
});
const reply = (status, body) => (response) => sendJson(response, status, body);
const quote = (...script) => {
  answers = script;
  easyPost.requests.length = 0;
  return api.send('GET', route);
};

test('the rate table gives the closest rate of each service, and says when none covers the order', async () => {
  const store = await startStore();
  const lines = [
    [await store.product({ weightGrams: 600, quantityInStock: 9 }), 2],
    [await store.product({ sku: 'AIR', quantityInStock: 9 }), 1],
  ];
  const own = `/api/orders/${(await store.order(lines, { shippingAddress: address })).id}/shipping`;
  expect(await store.get(own)).toMatchObject({
    quotes: [],
    warnings: [expect.stringContaining('AIR'), expect.stringContaining('No rate covers 1200 g to US')],
  });
  const table = [
    ['Ground', 'US', 1000, 4],
    ['Ground', 'US', 2000, 7],
    ['Ground', null, null, 6],
    ['Ground', 'CA', 2000, 1],
    ['Air', null, null, 20],
  ];
  for (const [service, country, maxWeightGrams, amount] of table)
    await store.create('/api/shipping-rates', { carrier: 'Post', service, country, maxWeightGrams, amount });
  expect((await store.get(own)).quotes.map(({ service, amount }) => [service, amount])).toEqual([
    ['Ground', 7],
    ['Air', 20],
  ]);
  const unplaced = { ...orderOf(...lines), shippingAddress: address };
  expect((await store.must(200, 'POST', '/api/orders/quote/shipping', unplaced)).quotes).toEqual(
    (await store.get(own)).quotes,
  );
  expect((await store.must(422, 'GET', `/api/orders/${(await store.order(lines)).id}/shipping`)).code).toBe(
    'missing_address',
  );
});

describe('EasyPost', () => {
  test('it needs an address to ship from, and gets the weight in ounces', async () => {
    const order = await api.order([[await api.product({ weightGrams: 700, quantityInStock: 2 }), 2]], {
      shippingAddress: address,
    });
    route = `/api/orders/${order.id}/shipping`;
    expect((await quote()).body.detail).toBe('Location 1 has no address to ship from.');
    await api.must(204, 'PATCH', '/api/locations/1', { address });
    const { body, headers } = await quote(reply(201, RATES));
    expect(body.quotes.map(({ amount, deliveryDays }) => [amount, deliveryDays])).toEqual([
      [9.1, null],
      [41, 1],
    ]);
    expect([body.warnings, headers.get('cache-control')]).toEqual([['UPS: ["no account"]'], 'no-store']);
    expect(easyPost.requests[0]).toMatchObject({ url: '/v2/shipments', headers: { authorization: 'Bearer test-key' } });
    expect(JSON.parse(easyPost.requests[0].body).shipment).toMatchObject({
      to_address: { street1: '80 Pine Street', zip: '98101' },
      parcel: { weight: 49.4 },
    });
  });

  test.each([
    ['a 429 and a 500 are retried', [reply(429, {}), reply(500, {}), reply(201, RATES)], 200],
    ['retries end', [reply(503, {}), (response) => response.destroy(), reply(503, {})], 502],
    ['a refusal is not retried', [reply(422, { error: { message: { zip: 'bad' } } })], 502],
    ['an answer that is no shipment', [(response) => response.end('<html>')], 502],
    ['no answer', [() => undefined], 504],
  ])('%s', async (_name, script, status) => {
    expect([(await quote(...script)).status, easyPost.requests.length]).toEqual([status, script.length]);
  });

  test.each([
    [
      'objects',
      [
        { field: 'street1', message: 'House number is missing', suggestion: null },
        { field: 'zip', message: 'Not in this city', suggestion: '98101' },
      ],
      [
        { field: 'street1', message: 'House number is missing' },
        { field: 'zip', message: 'Not in this city (suggestion: 98101)' },
      ],
    ],
    ['text', ['test-key may not ship there'], [{ field: 'shipment', message: '… may not ship there' }]],
    ['objects without a field', [{ message: 'No service' }], [{ field: 'shipment', message: 'No service' }]],
    ['something else', { zip: ['bad'] }, [{ field: 'shipment', message: '{"zip":["bad"]}' }]],
    ['a flood', Array(99).fill('x'.repeat(999)), Array(20).fill({ field: 'shipment', message: 'x'.repeat(500) })],
    ['an empty list', [], undefined],
  ])('its field errors reach the caller: %s', async (_name, errors, expected) => {
    const error = { code: 'ADDRESS.VERIFY.FAILURE', message: 'Unable to verify address.', errors };
    const { status, body } = await quote(reply(422, { error }));
    expect([status, body.errors]).toEqual([502, expected]);
    for (const { message } of [error, ...(expected ?? [])]) expect(body.detail).toContain(message);
  });

  test('no connection is held meanwhile, and a caller who leaves cancels the call', async () => {
    let waiting;
    answers = [(response) => (waiting = response)];
    const leaving = new AbortController();
    const answer = api.open(route, { signal: leaving.signal }).catch(() => undefined);
    await until(() => waiting);
    await until(async () => (await api.send('GET', '/metrics')).text.includes('{pool="main",state="busy"} 0'));
    expect(waiting.closed).toBe(false);
    leaving.abort();
    await answer;
    await until(() => waiting.closed, 5000);
  });
});
