import { booksOf } from '../support/books.js';
import { useStore } from '../support/store.js';
import { tally, times } from '../support/wait.js';

const api = useStore();
const books = booksOf(api);
let customer, customerId;

const dues = async () => (await api.all(`/api/invoices?customerId=${customerId}`)).map(({ amountDue }) => amountDue);
const balance = async () => (await books.statement(customer)).closingBalance;
const refusal = async (status, route, body) => (await api.must(status, 'POST', route, body)).code;
const reverse = (route) => api.must(200, 'POST', `${route}/reverse`, { reason: 'Mistyped' });

beforeEach(async () => {
  customer = await books.customer();
  customerId = customer.id;
});

test('a payment in advance settles the invoices as they are raised', async () => {
  const order = await books.order([[50, 0, 2]], { customerId });
  const { id } = await books.pay({ orderId: order.id, amount: 100 });
  expect(await balance()).toBe(-100);
  for (let n = 0; n < 2; n++) await api.ship(order, books.part(order, 1));
  const invoices = await books.invoicesOf(order);
  expect([invoices.map(({ status }) => status), await balance()]).toEqual([['paid', 'paid'], 0]);
  expect(await api.all(`/api/invoices/${invoices[1].id}/payments`)).toMatchObject([{ id, amount: 50 }]);
});

test('a mistyped payment is reversed once, and both entries stay', async () => {
  const invoice = await books.invoice(150, { customerId });
  const { id } = await api.create(`/api/invoices/${invoice.id}/payments`, { amount: 150 });
  const cursor = await api.cursorOfNow();
  const answers = await Promise.all(times(3, () => reverse(`/api/payments/${id}`)));
  expect(answers).toEqual(times(3, () => answers[0]));
  expect(answers[0]).toMatchObject({ amount: 150, amountUnallocated: 0, allocations: [], reversalReason: 'Mistyped' });
  expect((await api.events(cursor)).map(({ type }) => type)).toEqual(['invoice.reopened', 'payment.reversed']);
  expect(await api.get(`/api/invoices/${invoice.id}`)).toEqual(invoice);
  expect((await books.statement(customer)).items.map(({ type, amount, balance }) => [type, amount, balance])).toEqual([
    ['invoice', 150, 150],
    ['payment', -150, 0],
    ['payment_reversal', 150, 150],
  ]);
  expect(await refusal(409, `/api/payments/${id}/allocations`, { invoiceId: invoice.id, amount: 1 })).toBe(
    'payment_reversed',
  );
});

test('one payment settles several invoices, and its rest is refunded once', async () => {
  for (const price of [100, 60]) await books.invoice(price, { customerId });
  const payment = await books.pay({ customerId, amount: 170 });
  expect([payment.amountUnallocated, await dues(), await balance()]).toEqual([10, [0, 0], -10]);
  const refunds = await Promise.all(
    times(4, () => api.send('POST', '/api/refunds', { paymentId: payment.id, amount: 10 })),
  );
  expect([tally(refunds), await balance()]).toEqual([{ 201: 1, 409: 3 }, 0]);

  expect(await refusal(409, `/api/payments/${payment.id}/reverse`)).toBe('payment_refunded');
  const refund = refunds.find(({ status }) => status === 201).body;
  for (let n = 0; n < 2; n++) await reverse(`/api/refunds/${refund.id}`);
  await reverse(`/api/payments/${payment.id}`);
  expect([await dues(), await balance()]).toEqual([[100, 60], 160]);
});

test('racing allocations never use more than the payment, and racing payments never more than the invoice', async () => {
  const invoices = await Promise.all(times(6, () => books.invoice(10, { customerId })));
  const { id } = await books.pay({ customerId, amount: 25, allocations: [] });
  const allocate = (invoice) =>
    api.send('POST', `/api/payments/${id}/allocations`, { invoiceId: invoice.id, amount: 10 });
  expect(tally(await Promise.all(invoices.map(allocate)))).toEqual({ 201: 2, 409: 4 });
  const payments = await Promise.all(times(6, () => books.pay({ customerId, amount: 9 })));
  expect([payments.reduce((sum, each) => sum + each.amountUnallocated, 0), await balance()]).toEqual([14, -19]);
});

test('a return with its shipping leaves nothing due, and names its invoice', async () => {
  const order = await books.order([[50, 0.2]], { customerId, shippingAmount: 6, shippingTaxRate: 0.2 });
  const { invoiceId } = await api.ship(order);
  const { creditNoteId } = await api.create(`/api/orders/${order.id}/returns`, {
    ...books.part(order, 1),
    creditShipping: true,
  });
  expect(await api.get(`/api/credit-notes/${creditNoteId}`)).toMatchObject({
    total: 67.2,
    taxes: order.taxes,
    invoices: [{ id: invoiceId }],
  });
  expect(await dues()).toEqual([0]);
  expect(await refusal(409, '/api/credit-notes', { orderId: order.id, reason: 'Late', shippingAmount: 1 })).toBe(
    'amount_exceeded',
  );
});

test('credits and returns together never come to more than was invoiced', async () => {
  const order = await books.order([[50, 0.19, 3]], { customerId });
  const creditOf = (amount) => ({
    orderId: order.id,
    reason: 'Scratched',
    lines: [{ lineId: order.lines[0].id, amount }],
  });
  expect(await refusal(409, '/api/credit-notes', creditOf(1))).toBe('amount_exceeded');
  await api.ship(order, books.part(order, 2));
  const credits = await Promise.all(times(4, () => api.send('POST', '/api/credit-notes', creditOf(33.33))));
  expect(tally(credits)).toEqual({ 201: 3, 409: 1 });
  expect(credits.find(({ status }) => status === 201).body).toMatchObject({
    returnId: null,
    tax: 6.33,
    lines: [{ quantity: 0 }],
  });
  const { creditNoteId } = await api.create(`/api/orders/${order.id}/returns`, books.part(order, 2));
  expect((await api.get(`/api/credit-notes/${creditNoteId}`)).subtotal).toBe(0.01);
  expect([await dues(), await balance()]).toEqual([[0], 0]);
});

test('what is owed on a credit note settles another invoice, or is refunded', async () => {
  const paid = await books.invoice(30, { customerId });
  await books.pay({ customerId, amount: 30 });
  const lines = [{ lineId: paid.lines[0].lineId, amount: 30 }];
  const note = await api.create('/api/credit-notes', { orderId: paid.orderId, reason: 'Goodwill', lines });
  const next = await books.invoice(20, { customerId });
  const { headers, body } = await api.send('POST', `/api/credit-notes/${note.id}/allocations`, {
    invoiceId: next.id,
    amount: 20,
  });
  expect(await api.get(headers.get('location'))).toEqual(body);
  expect(await refusal(409, '/api/refunds', { creditNoteId: note.id, amount: 10.01 })).toBe('amount_exceeded');
  await api.create('/api/refunds', { creditNoteId: note.id, amount: 10 });
  expect(await api.get(`/api/credit-notes/${note.id}`)).toMatchObject({
    amountApplied: 20,
    amountRefunded: 10,
    amountOwed: 0,
  });
  expect([await dues(), await balance()]).toEqual([[0, 0], 0]);
});

test('a bad payment names its cause and stores nothing', async () => {
  const own = await books.invoice(10, { customerId });
  const others = await books.invoice(10, { customerId: (await books.customer()).id });
  const [guests, otherGuests] = [await books.invoice(10), await books.invoice(10)];
  const to = (...invoices) => ({ allocations: invoices.map(({ id }) => ({ invoiceId: id, amount: 6 })) });
  const before = (await api.get('/api/payments')).totalCount;
  for (const [body, status, cause] of [
    [{ customerId, ...to(own, others) }, 422, /other_customer.*allocations\[1\].invoiceId/],
    [{ orderId: guests.orderId, ...to(otherGuests) }, 422, /other_customer/],
    [{ customerId, orderId: others.orderId }, 422, /other_customer/],
    [{ customerId, ...to({ id: 9e9 }) }, 422, /unknown_reference/],
    [{ orderId: 9e9 }, 422, /unknown_reference/],
    [{ customerId, ...to(own, own) }, 409, /overpayment/],
    [{ customerId, amount: 5, ...to(own) }, 409, /amount_exceeded/],
    [{ customerId, receivedAt: new Date(Date.now() + 25 * 3_600_000) }, 400, /receivedAt/],
    [{ customerId, amount: 1.001 }, 400, /decimal places/],
    [{}, 400, /customerId or orderId/],
  ]) {
    const { code, detail, errors } = await api.must(status, 'POST', '/api/payments', { amount: 20, ...body });
    expect(`${code} ${detail} ${errors?.[0].field}`).toMatch(cause);
  }
  expect([(await api.get('/api/payments')).totalCount, await dues()]).toEqual([before, [10]]);
});

test("money keeps its customer: an order's cannot change, and the customer cannot be deleted", async () => {
  const order = await books.order([[10]], { customerId });
  const { id } = await books.pay({ orderId: order.id, amount: 10 });
  const next = await books.customer();
  const change = () => api.send('PATCH', `/api/orders/${order.id}`, { customerId: next.id });
  expect((await change()).body.code).toBe('order_has_payments');
  await reverse(`/api/payments/${id}`);
  expect((await change()).status).toBe(204);
  expect((await api.must(409, 'DELETE', `/api/customers/${customerId}`)).code).toBe('customer_in_use');
});

test('the database refuses to overuse money, and to change or delete what was booked', async () => {
  const invoice = await books.invoice(10, { customerId });
  const { id } = await books.pay({ customerId, amount: 10 });
  await api.create('/api/credit-notes', {
    orderId: invoice.orderId,
    reason: 'A',
    lines: [{ lineId: invoice.lines[0].lineId, amount: 1 }],
  });
  for (const statement of [
    `UPDATE payments SET amount_refunded = 0.01 WHERE id = ${id}`,
    `UPDATE payments SET reversed_at = now() WHERE id = ${id}`,
    `UPDATE invoices SET amount_credited = 0.01 WHERE id = ${invoice.id}`,
    `UPDATE credit_notes SET amount_refunded = 1.01 WHERE order_id = ${invoice.orderId}`,
  ]) {
    await expect(api.sql(statement)).rejects.toThrow('violates check constraint');
  }
  const changes = [
    'invoices SET total = 11',
    'invoice_lines SET net = 0',
    'credit_notes SET issued_on = now()',
    'payments SET amount = 11',
  ];
  const deletions = ['allocations', 'refunds', 'payments', 'credit_note_lines'];
  for (const statement of [
    ...changes.map((each) => `UPDATE ${each}`),
    ...deletions.map((each) => `DELETE FROM ${each}`),
  ]) {
    await expect(api.sql(statement)).rejects.toThrow('append-only');
  }
});

test('documents and money are exported as they are listed', async () => {
  const invoice = await books.invoice(10, { customerId });
  await books.pay({ customerId, amount: 10, reference: '=1+1' });
  const lines = [{ lineId: invoice.lines[0].lineId, amount: 1 }];
  const note = await api.create('/api/credit-notes', { orderId: invoice.orderId, reason: 'A', lines });
  await api.create('/api/refunds', { creditNoteId: note.id, amount: 1 });
  const filter = `customerId=${customerId}&from=2020-01-01&to=2999-01-01T00:00Z`;
  for (const list of ['invoices', 'credit-notes', 'payments', 'refunds']) {
    const [listed] = await api.all(`/api/${list}?${filter}`);
    expect(await api.get(`/api/${list}/stream?format=json&${filter}`)).toEqual([listed]);
    expect(await api.get(`/api/${list}/${listed.id}`)).toEqual(listed);
  }
  expect((await api.send('GET', `/api/payments/stream?format=csv&${filter}`)).text).toContain(",'=1+1,");
});
