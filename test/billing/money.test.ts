import { orderOf } from '../support/client.js';
import { startStore, useStore } from '../support/store.js';
import { sum, tally, times } from '../support/wait.js';

const api = useStore();
const service = (store, fields = {}) => store.product({ trackInventory: false, ...fields });

test.each([
  [{ unitPrice: 31.86, taxRate: 0.2 }, 10, [318.6, 63.72, 382.32]],
  [{ unitPrice: 19.99, discount: 0.25 }, 1, [14.99, 0, 14.99]],
  [{ unitPrice: 1.005 }, 1, [1.01, 0, 1.01]],
  [{ unitPrice: 0 }, 3, [0, 0, 0]],
])('%j × %d', async (terms, quantity, expected) => {
  const { subtotal, tax, total } = await api.order([[await service(api), quantity, terms]]);
  expect([subtotal, tax, total]).toEqual(expected);
});

test('a line takes the sale price by default', async () => {
  expect((await api.order([[await service(api, { price: 10, salePrice: 8 }), 2]])).total).toBe(16);
});

test.each([
  ['JPY', 101, 0.5],
  ['KWD', 100.556, 0.0005],
])('%s has its own minor unit', async (CURRENCY, total, tooFine) => {
  const store = await startStore({ CURRENCY });
  const product = await service(store, { price: 100.5555 });
  expect((await store.order([[product, 1]])).total).toBe(total);
  await store.must(400, 'POST', '/api/orders', { ...orderOf([product, 1]), shippingAmount: tooFine });
  await store.process.stop();
  await expect(startStore({ DATABASE_URL: store.databaseUrl, CURRENCY: 'USD' })).rejects.toThrow(
    `CURRENCY is USD, but this store's data is in ${CURRENCY}`,
  );
  const withoutSetting = await startStore({ DATABASE_URL: store.databaseUrl });
  expect((await withoutSetting.get('/api/store')).currency).toBe(CURRENCY);
});

test('a total beyond 15 digits is refused', async () => {
  const body = orderOf([await service(api, { price: 99_999_999_999 }), 99_999]);
  expect((await api.must(400, 'POST', '/api/orders', body)).errors[0].field).toBe('total');
});

test('the invoices of an order add up to it, with shipping on the first', async () => {
  const order = await api.order([[await service(api, { price: 3.3333, taxRate: 0.19 }), 3]], { shippingAmount: 5 });
  for (let part = 0; part < 3; part++) await api.ship(order, { lines: [{ lineId: order.lines[0].id, quantity: 1 }] });
  const invoices = await api.all(`/api/invoices?orderId=${order.id}`);
  expect(invoices.map(({ shippingAmount }) => shippingAmount)).toEqual([5, 0, 0]);
  expect([order.total, sum(invoices.map(({ total }) => total))]).toEqual([16.9, 16.9]);
});

test('invoice and credit note numbers have no gaps, although their writes race and fail after taking one', async () => {
  const store = await startStore();
  // Events are a transaction's last write. This makes every third one wait too long, as far as the server can tell.
  await store.sql(`CREATE SEQUENCE writes;
    CREATE FUNCTION fail_some() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF nextval('writes') % 3 = 0 THEN RAISE query_canceled; END IF; RETURN NEW; END $$;
    CREATE TRIGGER fail_some BEFORE INSERT ON change_sets FOR EACH ROW
      WHEN (NEW.types && '{invoice.created,credit_note.created}') EXECUTE FUNCTION fail_some()`);
  const product = await service(store);
  const orders = await Promise.all(times(18, () => store.order([[product, 1]])));
  const numbersOf = async (list) => (await store.all(`/api/${list}?sort=number`)).map(({ number }) => number);

  const shipments = await Promise.all(orders.map(({ id }) => store.send('POST', `/api/orders/${id}/shipments`)));
  expect(tally(shipments)).toEqual({ 201: 12, 503: 6 });
  expect(await numbersOf('invoices')).toEqual(times(12, (n) => n + 1));

  const shipped = shipments.filter(({ status }) => status === 201).map(({ body }) => body);
  const returns = await Promise.all(
    shipped.map(({ orderId, lines }) => store.send('POST', `/api/orders/${orderId}/returns`, { lines })),
  );
  expect(tally(returns)).toEqual({ 201: 8, 503: 4 });
  expect(await numbersOf('credit-notes')).toEqual(times(8, (n) => n + 1));
});

test('payments close an invoice and never overpay it', async () => {
  const { invoiceId, orderId } = await api.ship(await api.order([[await service(api, { price: 10 }), 1]]));
  const pay = (amount) => api.send('POST', `/api/invoices/${invoiceId}/payments`, { amount });
  expect((await pay(0.001)).status).toBe(400);
  expect(tally(await Promise.all(times(6, () => pay(3.3))))).toEqual({ 201: 3, 409: 3 });
  expect(await api.all(`/api/invoices?orderId=${orderId}&status=open`)).toMatchObject([{ amountDue: 0.1 }]);
  await pay('0.10');
  expect(await api.all(`/api/invoices?orderId=${orderId}&status=paid`)).toMatchObject([
    { amountDue: 0, amountPaid: 10 },
  ]);
  expect(await api.all(`/api/invoices/${invoiceId}/payments`)).toHaveLength(4);
});
