import { booksOf } from '../support/books.js';
import { useStore } from '../support/store.js';

const api = useStore({ WEBHOOK_ALLOW_PRIVATE: 'true' });
const books = booksOf(api);
let clerk, actor;

const historyOf = (resource, { id }) => api.all(`/api/history?resource=${resource}&resourceId=${id}`);
const briefly = (entries) => entries.map(({ action, changes }) => [action, changes]);

beforeAll(async () => {
  clerk = await api.asRole('staff');
  ({ actor } = await clerk.get('/api/auth/me'));
});

test("a product's history has each change once, by whatever route, the newest first", async () => {
  const product = await api.product({
    sku: 'H-1',
    price: 5,
    quantityInStock: 2,
    options: { size: 'S', colour: 'red' },
  });
  const route = `/api/products/${product.id}`;
  await clerk.must(204, 'PUT', route, { ...product, price: 6, options: { colour: 'red', size: 'S' } });
  await clerk.must(204, 'PATCH', route, { price: 6 });
  await clerk.must(409, 'POST', '/api/stock/adjustments', { productId: product.id, quantity: -3 });
  await clerk.create('/api/stock/adjustments', { productId: product.id, quantity: 1 });
  await clerk.must(200, 'POST', '/api/products/import?dryRun=true', 'sku,price\nH-1,99');
  await clerk.must(200, 'POST', '/api/products/import', 'sku,price,qty,category\nH-1,7.50,9,"A ""B"""');
  await clerk.must(204, 'DELETE', route);

  const entries = await historyOf('product', product);
  expect(briefly(entries)).toEqual([
    ['deleted', expect.objectContaining({ price: { from: 7.5, to: null } })],
    [
      'updated',
      { price: { from: 6, to: 7.5 }, category: { from: null, to: 'A "B"' }, quantityInStock: { from: 3, to: 9 } },
    ],
    ['updated', { quantityInStock: { from: 2, to: 3 } }],
    ['updated', { price: { from: 5, to: 6 } }],
    ['created', expect.objectContaining({ price: { from: null, to: 5 }, quantityInStock: { from: null, to: 2 } })],
  ]);
  expect(entries.map((entry) => entry.actor === actor)).toEqual([true, true, true, true, false]);
  for (const name of [actor, actor.split(' ')[0]]) {
    expect(await api.all(`/api/history?pageSize=3&resource=product&actor=${encodeURIComponent(name)}`)).toEqual(
      entries.slice(0, 4),
    );
  }
  expect(await api.all('/api/history?to=2020-01-01')).toEqual([]);
});

test('what an import creates or edits names its caller, in the history and in the events', async () => {
  const cursor = await api.cursorOfNow();
  await clerk.must(200, 'POST', '/api/products/import', 'sku,name,price,qty,supplier\nH-2,New,3,4,Pottery');
  for (const phone of [1, 2])
    await clerk.must(200, 'POST', '/api/customers/import', `name,reference,phone\nAda,R1,555${phone}`);
  expect(new Set((await api.events(cursor)).map((event) => event.actor))).toEqual(new Set([actor]));
  expect((await api.get('/api/history?pageSize=4')).items).toMatchObject([
    { resource: 'customer', action: 'updated', actor, changes: { phone: { from: '5551', to: '5552' } } },
    { resource: 'customer', action: 'created', actor, changes: { name: { from: null, to: 'Ada' } } },
    {
      resource: 'product',
      action: 'created',
      actor,
      changes: { sku: { to: 'H-2' }, price: { to: 3 }, quantityInStock: { to: 4 } },
    },
    { resource: 'supplier', action: 'created', actor, changes: { name: { to: 'Pottery' } } },
  ]);
});

test('an order, its invoice and its payment tell their story', async () => {
  const order = await books.order([[10]]);
  await api.must(204, 'PATCH', `/api/orders/${order.id}`, { lines: [{ id: order.lines[0].id, quantity: 2 }] });
  const { invoiceId } = await api.ship(order);
  const payment = await books.pay({ orderId: order.id, amount: 20 });
  await api.must(200, 'POST', `/api/payments/${payment.id}/reverse`, { reason: 'Bounced' });
  expect(briefly(await historyOf('order', order))).toMatchObject([
    ['shipped', { status: { from: 'confirmed', to: 'shipped' } }],
    ['updated', { total: { from: 10, to: 20 }, lines: { from: [{ quantity: 1 }], to: [{ quantity: 2 }] } }],
    ['created', { total: { from: null, to: 10 } }],
  ]);
  expect(briefly(await historyOf('invoice', { id: invoiceId }))).toMatchObject([
    ['reopened', { amountDue: { from: 0, to: 20 } }],
    ['paid', { amountPaid: { from: 0, to: 20 } }],
    ['created', {}],
  ]);
  expect(briefly(await historyOf('payment', payment))).toMatchObject([
    ['reversed', { reversalReason: { to: 'Bounced' } }],
    ['created', { amount: { to: 20 } }],
  ]);
});

test('no secret is kept, and only admins see the entries of credentials', async () => {
  const user = await api.create('/api/users', {
    email: 'a@shop.example',
    role: 'viewer',
    password: 'first SECRET phrase',
  });
  await api.must(204, 'PATCH', `/api/users/${user.id}`, { role: 'staff', password: 'second SECRET phrase' });
  const { key } = await api.create('/api/api-keys', { name: 'Till', role: 'viewer' });
  const hook = await api.create('/api/webhooks', {
    url: 'http://127.0.0.1:9/SECRET?t=SECRET',
    events: ['stock.low'],
    isActive: false,
  });
  const { secret } = await api.must(200, 'POST', `/api/webhooks/${hook.id}/rotate-secret`);
  await books.configure({ timeZone: 'Europe/Paris' });

  const stored = JSON.stringify(await api.sql('TABLE history'));
  for (const text of ['SECRET', 'scrypt', 'argon', key.slice(0, 10), hook.secret, secret])
    expect(stored).not.toContain(text);
  expect(briefly(await historyOf('user', user))[0]).toEqual([
    'password_changed',
    { role: { from: 'viewer', to: 'staff' } },
  ]);
  const seen = await clerk.all('/api/history');
  expect(seen.filter(({ resource }) => /user|api_key|webhook/.test(resource))).toEqual([]);
  expect(seen[0]).toMatchObject({
    resource: 'store',
    resourceId: null,
    changes: { timeZone: { from: 'UTC', to: 'Europe/Paris' } },
  });
});
