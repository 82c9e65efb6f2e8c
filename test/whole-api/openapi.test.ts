import fc from 'fast-check';
import { exampleOf, inPageOrder, NEED_A_TOKEN, runExamples } from '../support/examples.js';
import { startStandIn } from '../support/loopback.js';
import { document, operations } from '../support/openapi.js';
import { requestsOf } from '../support/requests.js';
import { startStore, useStore } from '../support/store.js';

const api = useStore();
const RUNS = Number(process.env.FUZZ_RUNS ?? 12);

// The generated requests need records to find.
beforeAll(async () => {
  await runExamples(api, { deletes: false });
  // Generated edits could switch it on.
  await api.must(204, 'DELETE', '/api/webhooks/1');
});

test('on a first start, every example succeeds in page order', async () => {
  const store = await startStore({ ADMIN_API_KEY: '', WEBHOOK_ALLOW_PRIVATE: 'true' });
  const admin = store.as(/Admin API key.*: (\S+)/.exec(store.process.output)[1]);
  const receiver = await startStandIn((_request, response) => response.end());
  expect(await runExamples(admin, { receiverUrl: receiver.url })).toEqual([]);
  expect(await admin.get('/api/stock/audit')).toEqual({ ok: true, mismatches: [] });
  await store.process.stop();
});

test('without the sample shop, the examples create a product, order it, ship it and pay', async () => {
  const store = await startStore();
  const flow = ['Products_create', 'Orders_place', 'Shipments_create', 'Invoices_pay'];
  const tags = ['Products', 'Orders', 'Payments', 'Invoices'];
  const done = [];
  // The examples between them must not spoil it, though some find no record.
  for (const operation of inPageOrder.filter((each) => tags.includes(each.tags[0]))) {
    const { method, route, body, headers } = exampleOf(operation);
    if ((await store.send(method, route, body, headers)).status < 300) done.push(operation.operationId);
  }
  expect(done.filter((id) => flow.includes(id))).toEqual(flow);
  await store.process.stop();
});

test('the file lists its operations in page order, and its tags by area', () => {
  expect(operations.map(({ operationId }) => operationId)).toEqual(inPageOrder.map(({ operationId }) => operationId));
  expect(operations.filter(({ tags }) => tags.length !== 1)).toEqual([]);
  expect(document.tags).toEqual(
    document['x-tagGroups'].flatMap(({ name: area, tags }) =>
      tags.map((name) => ({ name, description: expect.stringContaining(`**${area}**`) })),
    ),
  );
});

test.each(NEED_A_TOKEN)('%s says that it takes no API key', (id) => {
  expect(operations.find(({ operationId }) => operationId === id).description).toContain('not an API key');
});

// Deletions come last, so that the other operations find records. The client checks each answer against its schema.
const generated = operations
  .filter(({ path }) => path !== '/api/events/stream')
  .sort((a, b) => Number(a.method === 'DELETE') - Number(b.method === 'DELETE'));

test.each(generated)(
  '$method $path answers valid and invalid requests as documented, and never with 5xx',
  async (operation) => {
    const requests = [false, true].flatMap((isBroken) =>
      fc.sample(requestsOf(operation, isBroken), { seed: 8, numRuns: RUNS }),
    );
    for (const { method, route, body } of requests) {
      const { status, text } = await api.send(method, route, body, { 'content-type': 'application/json' });
      expect(status < 500 || { route, body, text }).toBe(true);
    }
  },
);

test('the event stream refuses what is no cursor', async () => {
  for (const after of ['', '-1', '1.5', '9'.repeat(15), '9'.repeat(30), '%00'])
    await api.must(400, 'GET', `/api/events/stream?after=${after}`);
});
