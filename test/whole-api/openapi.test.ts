import fc from 'fast-check';
import { runExamples } from '../support/examples.js';
import { operations } from '../support/openapi.js';
import { requestsOf } from '../support/requests.js';
import { useStore } from '../support/store.js';

const api = useStore();
const RUNS = Number(process.env.FUZZ_RUNS ?? 12);

test('the examples succeed as they are given', async () => {
  expect(await runExamples(api)).toEqual([]);
  // Generated edits could switch it on.
  await api.must(204, 'DELETE', '/api/webhooks/1');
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
