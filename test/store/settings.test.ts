import { booksOf } from '../support/books.js';
import { orderOf } from '../support/client.js';
import { startStore, useStore } from '../support/store.js';
import { tally, times } from '../support/wait.js';

const api = useStore();
const books = booksOf(api);
const NO_SELLER = { name: null, address: null, email: null, taxId: null, paymentDetails: null };

test('the defaults are those of the first release', async () => {
  expect(await api.get('/api/store')).toEqual({
    currency: 'USD',
    timeZone: 'UTC',
    pricesIncludeTax: false,
    taxRounding: 'line',
    shippingTaxRate: 0,
    paymentTermDays: 30,
    invoicePrefix: '',
    creditNotePrefix: '',
    emailInvoices: false,
    uniqueOrderReferences: false,
    customerHoldSeconds: null,
    seller: NO_SELLER,
  });
});

test.each([
  [{ timeZone: 'Mars/Olympus' }, 'timeZone'],
  [{ timeZone: '+02:00' }, 'timeZone'],
  [{ timeZone: '' }, 'timeZone'],
  [{ currency: 'EURO' }, 'currency'],
  [{ seller: { address: { city: 'Cork', country: 'IE' } } }, 'seller.address.line1'],
  [{ seller: { address: 5 } }, 'seller.address'],
  [{ seller: null }, 'seller'],
  [{ creditNotePrefix: 'A\nB' }, 'creditNotePrefix'],
])('%j is refused, with all else in its body', async (body, field) => {
  expect((await api.must(400, 'PATCH', '/api/store', { invoicePrefix: 'X', ...body })).errors[0].field).toBe(field);
  expect((await api.get('/api/store')).invoicePrefix).toBe('');
});

test('a change holds at once on another process, and the currency is fixed by the first order', async () => {
  const other = await startStore({ DATABASE_URL: api.databaseUrl });
  const product = await books.service(100.5);
  await other.get('/api/auth/me');
  await books.configure({ currency: 'JPY' });
  expect((await other.get('/api/auth/me')).currency).toBe('JPY');

  // The order has read the settings and waits for its product. The new currency must wait for the order.
  const release = await api.hold(`SELECT FROM products WHERE id = ${product.id} FOR UPDATE`);
  const placing = other.order([[product, 1]]);
  await api.untilBlocked(1);
  await new Promise((resolve) => setTimeout(resolve, 500));
  const changing = api.send('PATCH', '/api/store', { currency: 'EUR' });
  await api.untilBlocked(2);
  await release();
  expect([(await placing).total, (await changing).body?.code]).toEqual([101, 'currency_in_use']);
  await books.configure({ currency: 'JPY' });
  await other.process.stop();
});

test('what the environment sets wins, can be repeated, and cannot be changed', async () => {
  await books.configure({ paymentTermDays: 14, seller: { name: 'Stored', taxId: 'T1' } });
  const env = { CURRENCY: 'JPY', PAYMENT_TERM_DAYS: '7', SELLER_NAME: 'Set', SELLER_ADDRESS: '1 Quay | Cork' };
  const other = await startStore({ DATABASE_URL: api.databaseUrl, ...env });
  const settings = await other.get('/api/store');
  expect(settings).toMatchObject({ paymentTermDays: 7, seller: { name: 'Set', address: '1 Quay\nCork', taxId: 'T1' } });
  await other.must(204, 'PATCH', '/api/store', { ...settings, creditNotePrefix: 'CN-' });
  for (const [body, setting] of [
    [{ currency: 'EUR' }, 'CURRENCY'],
    [{ paymentTermDays: 8 }, 'PAYMENT_TERM_DAYS'],
    [{ seller: { name: null } }, 'SELLER_NAME'],
  ]) {
    expect((await other.must(409, 'PATCH', '/api/store', body)).detail).toContain(setting);
  }
  await other.process.stop();
});

test('an issued invoice keeps its seller, buyer, number and day', async () => {
  const address = { line1: '1 Quay', city: 'Cork', country: 'IE' };
  await books.configure({ invoicePrefix: 'A-', timeZone: 'pacific/kiritimati', seller: { name: 'Old', address } });
  const customer = await books.customer({ taxId: 'B1' });
  const invoice = await books.invoice(5, { customerId: customer.id });
  const day = new Date(Date.parse(invoice.createdAt) + 14 * 3_600_000).toISOString().slice(0, 10);
  expect(invoice).toMatchObject({
    displayNumber: `A-${invoice.number}`,
    issuedOn: day,
    seller: { name: 'Old', address },
  });
  const pdf = async () => (await api.send('GET', `/api/invoices/${invoice.id}/pdf`)).bytes;
  const printed = await pdf();

  await books.configure({ invoicePrefix: 'B-', timeZone: 'Pacific/Pago_Pago', seller: { name: 'New' } });
  await api.must(204, 'PATCH', `/api/customers/${customer.id}`, { name: 'Renamed', taxId: 'B2' });
  expect(await api.all(`/api/invoices?number=A-${invoice.number}&from=${day}&to=${day}`)).toEqual([invoice]);
  expect(await api.all(`/api/invoices?number=${invoice.number}`)).toEqual([invoice]);
  expect((await pdf()).equals(printed)).toBe(true);
});

test('unique references hold in a race and in an edit, and tell a customer nothing of another', async () => {
  const product = await books.service(1);
  const place = (caller, reference) => caller.send('POST', '/api/orders', { ...orderOf([product, 1]), reference });
  expect(tally([await place(api, 'TWICE'), await place(api, 'TWICE')])).toEqual({ 201: 2 });
  await books.configure({ uniqueOrderReferences: true });
  const answers = await Promise.all(times(10, () => place(api, 'WEB-1')));
  expect(tally(answers)).toEqual({ 201: 1, 409: 9 });
  const { id } = answers.find(({ status }) => status === 201).body;
  expect(answers.find(({ status }) => status === 409).body).toMatchObject({ code: 'duplicate_reference', orderId: id });
  await api.must(204, 'PATCH', `/api/orders/${id}`, { reference: 'WEB-1' });
  await api.must(409, 'PATCH', `/api/orders/${id}`, { reference: 'TWICE' });
  const { status, body } = await place(await api.asCustomer(await books.customer()), 'WEB-1');
  expect([status, body.orderId]).toEqual([409, undefined]);
});

test("a customer's order is a hold until it is paid in full", async () => {
  await books.configure({ customerHoldSeconds: 600 });
  const product = await books.service(10);
  const buyer = await api.asCustomer(await books.customer());
  const order = await buyer.order([[product, 1]], { holdSeconds: 86_400 });
  expect(Date.parse(order.holdExpiresAt)).toBeLessThanOrEqual(Date.now() + 600_000);
  const statusAfter = async (amount) =>
    (await books.pay({ orderId: order.id, amount }), await api.get(`/api/orders/${order.id}`)).status;
  expect([await statusAfter(9), await statusAfter(1)]).toEqual(['held', 'confirmed']);
  expect([(await buyer.order([[product, 1]])).status, (await api.order([[product, 1]])).status]).toEqual([
    'held',
    'confirmed',
  ]);
});

test('a hold that is edited down to what was paid is confirmed', async () => {
  const order = await books.order([[10, 0, 2]], { holdSeconds: 600 });
  await books.pay({ orderId: order.id, amount: 10 });
  await api.must(204, 'PATCH', `/api/orders/${order.id}`, { lines: [{ id: order.lines[0].id, quantity: 1 }] });
  expect(await api.get(`/api/orders/${order.id}`)).toMatchObject({ status: 'confirmed', holdExpiresAt: null });
});
