import { booksOf } from '../support/books.js';
import { useStore } from '../support/store.js';

const api = useStore();
const books = booksOf(api);
const report = (query) => api.get(`/api/reports/${query}`);
const daysAgo = (days) => new Date(Date.now() - days * 86_400_000).toISOString();

beforeAll(() => books.configure({ timeZone: 'America/Los_Angeles' }));

test("days are the store's", async () => {
  const order = await books.order([[10]], { orderedAt: '2020-11-30T19:30' });
  expect(order.orderedAt).toBe('2020-12-01T03:30:00.000Z');
  await api.ship(order);
  expect((await report('sales?from=2020-11-01&to=2020-11-30')).items).toMatchObject([
    { day: '2020-11-30', revenue: 10 },
  ]);
  expect((await report('sales?from=2020-12-01&to=2020-12-31')).items).toEqual([]);
  expect(await api.all('/api/orders?from=2020-11-30&to=2020-11-30')).toHaveLength(1);
  // The clocks went back on this day, so it had 25 hours.
  await books.order([[1]], { orderedAt: '2020-11-02T07:59:59Z' });
  expect(await api.all('/api/orders?from=2020-11-01&to=2020-11-01')).toHaveLength(1);
  await api.get('/api/orders?from=0001-01-01&to=9999-12-31');
});

test("a sale in a file lasts through the store's day", async () => {
  // At any moment, one of these zones has another date than UTC.
  for (const timeZone of ['Pacific/Kiritimati', 'Etc/GMT+12', 'America/Los_Angeles']) {
    await books.configure({ timeZone });
    const day = () => new Date().toLocaleDateString('sv', { timeZone });
    const today = day();
    const file = `sku,name,price,sale price,sale starts,sale ends\nS,A,9,5,${today},${today}`;
    const { preview } = await api.must(200, 'POST', '/api/products/import?dryRun=true', file);
    if (day() === today) expect(preview).toMatchObject([{ salePrice: 5 }]);
  }
});

test('by document, a return, a new category and a new cost leave a past month as it was', async () => {
  const product = await api.product({ price: 10, cost: 4, taxRate: 0.2, category: 'Mugs', quantityInStock: 5 });
  const order = await api.order([[product, 3]], { orderedAt: '2021-10-05', shippingAmount: 5, shippingTaxRate: 0.1 });
  await books.backdate('invoices', (await api.ship(order)).invoiceId, '2021-10-31T23:00-07');
  const OCTOBER = 'from=2021-10-01&to=2021-10-31';
  const month = (period) =>
    Promise.all([report(`sales?basis=document&groupBy=category&${period}`), report(`tax?${period}`)]);
  const october = await month(OCTOBER);
  expect(october).toMatchObject([
    { items: [{ category: 'Mugs', units: 3, revenue: 30, cost: 12, margin: 18 }], totalMargin: 18 },
    {
      items: [
        { rate: 0.1, net: 5, tax: 0.5 },
        { rate: 0.2, net: 30, tax: 6 },
      ],
      totalNet: 35,
      totalTax: 6.5,
    },
  ]);

  await api.must(204, 'PATCH', `/api/products/${product.id}`, { category: 'Cups', cost: 9 });
  for (const restock of [true, false]) {
    const { creditNoteId } = await api.create(`/api/orders/${order.id}/returns`, { ...books.part(order, 1), restock });
    await books.backdate('credit_notes', creditNoteId, '2021-12-10T12:00Z');
  }
  await books.configure({ timeZone: 'Asia/Tokyo' });
  expect(await month(OCTOBER)).toEqual(october);
  await books.configure({ timeZone: 'America/Los_Angeles' });
  expect(await month('from=2021-12-01&to=2021-12-31')).toMatchObject([
    { items: [{ category: 'Cups', units: -2, revenue: -20, cost: -4, margin: -16 }] },
    { items: [{ rate: 0.2, net: -20, tax: -4 }] },
  ]);
  expect((await report(`sales?${OCTOBER}`)).items).toEqual([
    { day: '2021-10-05', units: 1, revenue: 10, cost: 8, margin: 2 },
  ]);
  expect((await report('tax?from=2021-11-01T05:59Z&to=2021-11-01T06:01Z')).totalTax).toBe(6.5);
  expect((await api.send('GET', `/api/reports/tax?format=csv&${OCTOBER}`)).text).toBe(
    '\uFEFFrate,net,tax\n0.1,5,0.5\n0.2,30,6\n',
  );
});

test('receivables are aged, now and at a past moment, and agree with the statement', async () => {
  const customer = await books.customer({ paymentTermDays: 10 });
  const customerId = customer.id;
  for (const [price, age] of [
    [16, 101],
    [8, 99],
    [4, 41],
    [2, 39],
    [1, 9],
  ]) {
    await books.backdate('invoices', (await books.invoice(price, { customerId })).id, daysAgo(age));
  }
  await books.pay({ customerId, amount: 0.5, allocations: [] });
  const aged = async (query = '') => (await report(`receivables?customerId=${customerId}${query}`)).items;
  const now = {
    notDue: 1,
    days1To30: 2,
    days31To60: 4,
    days61To90: 8,
    daysOver90: 16,
    amountDue: 31,
    amountUnallocated: 0.5,
    balance: 30.5,
  };
  expect(await aged()).toEqual([{ customerId, name: 'Buyer', ...now }]);
  expect(await aged(`&asOf=${daysAgo(0)}`)).toEqual(await aged());
  const totals = async (overdue) =>
    (await api.all(`/api/invoices?customerId=${customerId}&overdue=${overdue}`)).map(({ total }) => total);
  expect([await totals(true), await totals(false)]).toEqual([[16, 8, 4, 2], [1]]);

  const { id } = await books.pay({ customerId, amount: 20, receivedAt: daysAgo(60) });
  await api.must(200, 'POST', `/api/payments/${id}/reverse`);
  expect(await aged(`&asOf=${daysAgo(50)}`)).toMatchObject([
    { days31To60: 4, amountDue: 4, amountUnallocated: 0, balance: 4 },
  ]);
  expect(
    await books.statement(customer, `?from=${daysAgo(70).slice(0, 10)}&to=${daysAgo(30).slice(0, 10)}`),
  ).toMatchObject({
    openingBalance: 24,
    items: [{ type: 'payment', balance: 4 }, { amount: 4 }, { amount: 2 }],
    closingBalance: 10,
  });
  expect((await books.statement(customer)).closingBalance).toBe(30.5);
  await api.must(400, 'GET', `/api/customers/${customerId}/statement?from=2021-02-01&to=2021-01-01`);
});

test('a payment keeps its day under a new time zone, and is not reversed before it', async () => {
  const customer = await books.customer();
  await books.pay({ customerId: customer.id, amount: 40, receivedAt: '2021-12-01' });
  await books.configure({ timeZone: 'Pacific/Honolulu' });
  expect((await books.statement(customer, '?to=2021-11-30')).closingBalance).toBe(0);
  await books.configure({ timeZone: 'America/Los_Angeles' });

  await books.invoice(50, { customerId: customer.id });
  const { id } = await books.pay({ customerId: customer.id, amount: 7, receivedAt: daysAgo(-0.9) });
  await api.must(200, 'POST', `/api/payments/${id}/reverse`);
  expect((await books.statement(customer, `?to=${daysAgo(-0.1)}`)).closingBalance).toBe(10);
  const { items } = await report(`receivables?customerId=${customer.id}&asOf=${daysAgo(-0.1)}`);
  expect(items).toMatchObject([{ amountDue: 50, amountUnallocated: 40, balance: 10 }]);
});

test('a statement has a limit', async () => {
  const customer = await books.customer();
  await api.sql(`INSERT INTO payments (customer_id, amount) SELECT ${customer.id}, 1 FROM generate_series(1, 10000)`);
  expect((await books.statement(customer)).closingBalance).toBe(-10_000);
  await books.pay({ customerId: customer.id, amount: 1 });
  expect((await api.must(422, 'GET', `/api/customers/${customer.id}/statement`)).code).toBe('statement_too_long');
});

test('a total beyond 15 digits is refused as JSON, and exact as CSV', async () => {
  const customer = await books.customer();
  for (let n = 0; n < 3; n++)
    await api.ship(await books.order([[99_999_999_999.99, 0, 99]], { customerId: customer.id }));
  for (const route of ['reports/sales', 'reports/tax', 'reports/receivables', `customers/${customer.id}/statement`]) {
    expect((await api.must(422, 'GET', `/api/${route}`)).code).toBe('too_many_digits');
  }
  expect((await api.send('GET', '/api/reports/receivables?format=csv')).text).toContain(',29699999999997.03\n');
});
