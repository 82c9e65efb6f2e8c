import { useStore } from '../support/store.js';
import { times, until } from '../support/wait.js';

const api = useStore();
let route;

beforeAll(async () => {
  const product = (name, quantityInStock = 100) => api.product({ name, quantityInStock });
  const [tea, pot, cosy, soap, soldOut, unwanted] = await Promise.all([
    ...['Tea', 'Pot', 'Cosy', 'Soap'].map((name) => product(name)),
    product('Sold out', 1),
    product('Unwanted'),
  ]);
  await api.order([
    [tea, 1],
    [pot, 1],
    [cosy, 5],
    [soldOut, 1],
  ]);
  await api.order([
    [tea, 1],
    [pot, 1],
  ]);
  await api.order([[soap, 50]]);
  await api.must(
    200,
    'POST',
    `/api/orders/${
      (
        await api.order([
          [tea, 1],
          [unwanted, 60],
        ])
      ).id
    }/cancel`,
  );

  const { id: customerId } = await api.create('/api/customers', { name: 'Ada' });
  const orders = await Promise.all(
    times(12, (n) => api.order([[tea, 1]], { customerId, reference: `${n}`, orderedAt: `${2000 + n}-01-01` })),
  );
  await api.ship(orders[0]);
  await api.create(`/api/invoices/${(await api.ship(orders[1])).invoiceId}/payments`, { amount: 1 });
  route = `/api/dashboard/${customerId}`;
});

test('it shows the newest orders, open invoices, and what goes with them before best sellers', async () => {
  const { customer, recentOrders, openInvoices, recommendations, degraded } = await api.get(route);
  expect([customer.name, openInvoices.length, degraded]).toEqual(['Ada', 1, []]);
  expect(recentOrders.map(({ reference }) => reference)).toEqual(times(10, (n) => `${11 - n}`));
  expect(recommendations.map(({ name }) => name)).toEqual(['Pot', 'Cosy', 'Soap']);
  await api.must(404, 'GET', '/api/dashboard/999');
});

test('its three reads are under way at the same time', async () => {
  const release = await api.hold('LOCK TABLE orders, invoices');
  const answer = api.get(route);
  await api.untilBlocked(3);
  await release();
  expect((await answer).recentOrders).toHaveLength(10);
});

/**
 * Any query ends at some later deadline. So a request that began earlier, and whose own deadline would come first, waits
 * beside the one under test. It is still waiting afterwards only if the other's query was really cancelled.
 */
async function expectCancelled(table, earlierRoute, act, queries = 1) {
  const release = await api.hold(`LOCK TABLE ${table}`);
  const earlier = api.send('GET', earlierRoute);
  try {
    await api.untilBlocked(queries);
    const pids = (await api.blocked()).map(({ pid }) => pid);
    await act();
    await until(async () => (await api.blocked()).every(({ pid }) => pids.includes(pid)));
  } finally {
    await release();
  }
  expect((await earlier).status).toBe(200);
}

test('late recommendations are left out, and their query is cancelled', () =>
  expectCancelled('products', '/api/products', async () => {
    const degraded = { degraded: ['recommendations'], recommendations: [], openInvoices: [{}] };
    expect(await api.get(route)).toMatchObject(degraded);
  }));

test('failing recommendations are left out', async () => {
  const release = await api.hold('LOCK TABLE products');
  const answer = api.get(route);
  await api.untilBlocked(1);
  await api.sql('SELECT pg_terminate_backend($1)', [(await api.blocked())[0]?.pid]);
  expect((await answer).degraded).toEqual(['recommendations']);
  await release();
});

// Recent orders read their customer's name too.
test.each([
  ['invoices', 1],
  ['customers', 2],
])('a client that leaves cancels its queries on %s', (table, queries) =>
  expectCancelled(
    table,
    route,
    async () => {
      const leaving = new AbortController();
      const answer = api.open(route, { signal: leaving.signal }).catch(({ name }) => name);
      await api.untilBlocked(2 * queries);
      leaving.abort();
      expect(await answer).toBe('AbortError');
    },
    queries,
  ),
);
