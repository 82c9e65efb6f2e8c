import { ApiError, createClient, unwrap } from '../../client/index.js';
import { ADMIN_KEY } from '../support/client.js';
import { startStore } from '../support/store.js';

async function take(count, source) {
  const taken = [];
  for await (const item of source) if (taken.push(item) === count) break;
  return taken;
}

test('streams yield rows, problems are thrown, and events go on across a restart', async () => {
  const store = await startStore();
  const api = createClient({ baseUrl: store.url, token: ADMIN_KEY });
  const product = await unwrap(api.POST('/api/products', { body: { name: 'Tee\n😀', price: 1, quantityInStock: 2 } }));
  expect(await take(Infinity, api.products({ sku: product.sku }))).toEqual([product]);
  expect(await take(Infinity, api.movements({ kind: 'return' }))).toEqual([]);
  await expect(unwrap(api.GET('/api/orders/{id}', { params: { path: { id: 9 } } }))).rejects.toMatchObject({
    status: 404,
    problem: { code: 'not_found' },
  });
  await expect(take(1, createClient({ baseUrl: store.url }).events({ after: '0' }))).rejects.toBeInstanceOf(ApiError);

  const events = api.events({ after: '0' });
  expect((await events.next()).value.type).toBe('product.created');
  await store.process.stop();
  await (
    await startStore({ DATABASE_URL: store.databaseUrl, PORT: new URL(store.url).port })
  ).create('/api/customers', { name: 'A' });
  expect((await take(2, events)).map(({ type }) => type)).toEqual(['stock.changed', 'customer.created']);
});
