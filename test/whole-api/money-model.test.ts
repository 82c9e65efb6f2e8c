import fc from 'fast-check';
import { booksOf } from '../support/books.js';
import { MoneyModel } from '../support/money-model.js';
import { startStore } from '../support/store.js';

const RATES = [0, 7, 19, 25];
const MODES = [false, true].flatMap((pricesIncludeTax) =>
  ['line', 'document'].map((taxRounding) => ({ pricesIncludeTax, taxRounding })),
);
const MOVING_FIELDS = /^(amount(Paid|Credited|Due|Applied|Refunded|Owed)|status|allocations)$/;

const pick = (list, index) => list.at(-1 - (index % Math.min(3, list.length)));
const total = (list, of) => list.reduce((sum, each) => sum + of(each), 0);
const asIssued = (document) =>
  Object.fromEntries(Object.entries(document).filter(([name]) => !MOVING_FIELDS.test(name)));

/** One customer, in one mode. Without `isExact`, steps run side by side, so only the API knows which must be refused. */
class Run {
  model = new MoneyModel();
  issued = new Map();
  isExact = true;

  constructor(servers, mode, product, customerId) {
    Object.assign(this, { servers, api: servers[0], mode, product, customerId });
  }

  minor = (amount) => Math.round(amount * 10 ** this.mode.places);
  major = (units) => units / 10 ** this.mode.places;
  own = (list) => this.api.all(`/api/${list}?customerId=${this.customerId}`);

  async post(isAllowed, route, body = undefined) {
    this.servers.reverse();
    const answer = await this.servers[0].send('POST', route, body);
    const outcomes = this.isExact ? [isAllowed ? 'accepted' : 409] : ['accepted', 409];
    expect(outcomes.map((outcome) => [route, outcome])).toContainEqual([
      route,
      answer.status < 300 ? 'accepted' : answer.status,
    ]);
    return answer.status < 300 && answer.body;
  }

  async read(list, id) {
    const document = await this.api.get(`/api/${list}/${id}`);
    this.issued.set(`${list} ${id}`, asIssued(document));
    return document;
  }

  async addNote(order, id) {
    const note = await this.read('credit-notes', id);
    for (const { lineId, net } of note.lines)
      order.lines.find((line) => line.id === lineId).creditable -= this.minor(net);
    this.model.addFunds(this.model.notes, id, order, this.minor(note.total));
    return true;
  }

  /** Net and tax for each rate, of some documents less others. */
  byRate(documents, credits = []) {
    const parts = [...documents.map((each) => [each, 1]), ...credits.map((each) => [each, -1])].flatMap(
      ([{ taxes }, sign]) =>
        taxes.map(({ rate, net, tax }) => ({
          rate: Math.round(rate * 100),
          net: sign * this.minor(net),
          tax: sign * this.minor(tax),
        })),
    );
    return RATES.flatMap((rate) => {
      const own = parts.filter((part) => part.rate === rate);
      return own.length > 0 ? { rate, net: total(own, ({ net }) => net), tax: total(own, ({ tax }) => tax) } : [];
    });
  }
}

const OPERATIONS = {
  async place(run, { lines, amount, flag, index }) {
    const shipping = { amount: index % 2 ? amount : 0, rate: RATES[index % 4] };
    const discount = flag ? Math.floor((lines[0].price * 10 ** run.mode.places) / 30_000) : 0;
    const placed = await run.post(true, '/api/orders', {
      customerId: run.customerId,
      discountAmount: run.major(discount),
      shippingPrice: run.major(shipping.amount),
      shippingTaxRate: shipping.rate / 100,
      lines: lines.map(({ price, quantity, rate }) => ({
        productId: run.product.id,
        quantity,
        unitPrice: price / 1e4,
        taxRate: rate / 100,
      })),
    });
    const { quoted, taxes } = MoneyModel.taxesOf({ lines, discount, shipping }, run.mode);
    expect(run.minor(placed.total) - (run.mode.pricesIncludeTax ? 0 : run.minor(placed.tax))).toBe(quoted);
    if (taxes) expect(run.byRate([placed])).toEqual(taxes);
    const own = placed.lines.map(({ id, quantity }) => ({ id, unshipped: quantity, out: 0, creditable: 0 }));
    return run.model.orders.push({ id: placed.id, lines: own });
  },
  async ship(run, { order, line, flag }) {
    const isAllowed = (flag ? order.lines : [line]).some(({ unshipped }) => unshipped > 0);
    const shipment = await run.post(
      isAllowed,
      `/api/orders/${order.id}/shipments`,
      flag ? {} : { lines: [{ lineId: line.id, quantity: 1 }] },
    );
    if (!shipment) return false;
    const invoice = await run.read('invoices', shipment.invoiceId);
    for (const { lineId, quantity, net } of invoice.lines) {
      const own = order.lines.find(({ id }) => id === lineId);
      Object.assign(own, {
        unshipped: own.unshipped - quantity,
        out: own.out + quantity,
        creditable: own.creditable + run.minor(net),
      });
    }
    run.model.addInvoice(invoice.id, order, run.minor(invoice.total));
    return true;
  },
  async giveBack(run, { order, line, flag }) {
    const body = { lines: [{ lineId: line.id, quantity: 1 }], creditShipping: flag };
    const returned = await run.post(line.out > 0, `/api/orders/${order.id}/returns`, body);
    if (returned) line.out--;
    return returned && run.addNote(order, returned.creditNoteId);
  },
  async credit(run, { order, line, small }) {
    const body = { orderId: order.id, reason: 'Model', lines: [{ lineId: line.id, amount: run.major(small) }] };
    const note = await run.post(small <= line.creditable, '/api/credit-notes', body);
    return note && run.addNote(order, note.id);
  },
  async pay(run, { order, amount, index }) {
    const [payer, allocations] = [index % 2 ? order : undefined, index % 3 ? undefined : []];
    const { id } = await run.post(true, '/api/payments', {
      customerId: run.customerId,
      orderId: payer?.id,
      amount: run.major(amount * 5),
      allocations,
    });
    run.model.addFunds(run.model.payments, id, payer, amount * 5, allocations);
    return true;
  },
  async payInvoice(run, { invoice, small }) {
    const payment =
      invoice &&
      (await run.post(small <= invoice.due, `/api/invoices/${invoice.id}/payments`, { amount: run.major(small) }));
    if (payment) run.model.addFunds(run.model.payments, payment.id, invoice.order, small, [invoice]);
    return payment;
  },
  async allocate(run, { funds, invoice, small, flag }) {
    if (!funds || !invoice) return false;
    const route = `/api/${flag ? 'credit-notes' : 'payments'}/${funds.id}/allocations`;
    const allocation = await run.post(small <= Math.min(funds.left, invoice.due), route, {
      invoiceId: invoice.id,
      amount: run.major(small),
    });
    if (allocation) run.model.settle(funds, [invoice], small);
    return allocation;
  },
  async refund(run, { funds, small, flag }) {
    const body = { [flag ? 'creditNoteId' : 'paymentId']: funds?.id, amount: run.major(small) };
    const refund = funds && (await run.post(small <= funds.left, '/api/refunds', body));
    if (!refund) return false;
    funds.left -= small;
    return run.model.refunds.push({ id: refund.id, funds, amount: small });
  },
  reversePayment: (run, { payment }) =>
    payment && run.post(run.model.reversePayment(payment), `/api/payments/${payment.id}/reverse`),
  reverseRefund: (run, { refund }) =>
    refund && run.post(run.model.reverseRefund(refund), `/api/refunds/${refund.id}/reverse`),
};

const steps = fc.record({
  name: fc.constantFrom(...Object.keys(OPERATIONS), 'ship', 'ship', 'pay', 'allocate', 'giveBack', 'refund'),
  lines: fc.array(
    fc.record({
      price: fc.integer({ min: 1, max: 999_999 }),
      quantity: fc.integer({ min: 1, max: 4 }),
      rate: fc.constantFrom(...RATES),
    }),
    { minLength: 1, maxLength: 3 },
  ),
  index: fc.nat(11),
  amount: fc.integer({ min: 1, max: 999 }),
  small: fc.integer({ min: 1, max: 40 }),
  flag: fc.boolean(),
});

function take(run, { name, ...step }) {
  const { orders, invoices, notes, payments, refunds } = run.model;
  // Two steps in three go to what is still open, so that not most of them are refused.
  const likely = (list, field) =>
    step.amount % 3 && list.some((each) => each[field]) ? list.filter((each) => each[field]) : list;
  const lists = [orders, likely(invoices, 'due'), likely(payments, 'left'), likely(notes, 'left'), refunds];
  const [order, invoice, payment, note, refund] = lists.map((list) => pick(list, step.index));
  const chosen = {
    order,
    line: order && pick(order.lines, step.amount),
    invoice,
    payment,
    refund,
    funds: step.flag ? note : payment,
  };
  return OPERATIONS[name](run, { ...step, ...chosen });
}

async function expectSoundBooks(run) {
  const { api, minor, model, customerId } = run;
  const [orders, invoices, notes, payments, refunds] = await Promise.all(
    ['orders', 'invoices', 'credit-notes', 'payments', 'refunds'].map(run.own),
  );
  const standing = (list, field) =>
    total(
      list.filter(({ reversedAt }) => !reversedAt),
      (each) => minor(each[field]),
    );
  const balance =
    standing(invoices, 'total') - standing(notes, 'total') - standing(payments, 'amount') + standing(refunds, 'amount');
  const receivable = async (query) =>
    (await api.get(`/api/reports/receivables?customerId=${customerId}${query}`)).totalBalance;
  expect([
    standing(invoices, 'amountDue') - standing(notes, 'amountOwed') - standing(payments, 'amountUnallocated'),
    minor((await api.get(`/api/customers/${customerId}/statement`)).closingBalance),
    minor(await receivable('')),
    minor(await receivable('&asOf=2999-01-01')),
  ]).toEqual([balance, balance, balance, balance]);

  const shares = [...payments, ...notes].flatMap(({ allocations }) => allocations);
  for (const { id, total: amount, amountDue } of invoices) {
    expect(
      total(
        shares.filter(({ invoiceId }) => invoiceId === id),
        (share) => minor(share.amount),
      ),
    ).toBe(minor(amount) - minor(amountDue));
  }
  for (const order of orders) {
    const [billed, credited] = [invoices, notes].map((list) => list.filter(({ orderId }) => orderId === order.id));
    if (order.status === 'shipped') expect(run.byRate(billed)).toEqual(run.byRate([order]));
    expect(run.byRate(billed, credited).filter(({ net, tax }) => net < 0 || tax < 0)).toEqual([]);
  }
  for (const [list, documents] of Object.entries({ invoices, 'credit-notes': notes })) {
    for (const document of documents) expect(asIssued(document)).toEqual(run.issued.get(`${list} ${document.id}`));
  }
  const everyones = await Promise.all(
    ['invoices', 'credit-notes'].map((list) => api.get(`/api/${list}/stream?format=json`)),
  );
  expect(run.byRate([{ taxes: (await api.get('/api/reports/tax')).items }])).toEqual(run.byRate(...everyones));

  if (!run.isExact) return;
  const figures = (list, field) => list.map((each) => minor(each[field]));
  expect([
    balance,
    figures(invoices, 'amountDue'),
    figures(notes, 'amountOwed'),
    figures(payments, 'amountUnallocated'),
  ]).toEqual([
    model.balance,
    model.invoices.map(({ due }) => due),
    model.notes.map(({ left }) => left),
    model.payments.map(({ left }) => left),
  ]);
}

test.each([
  ['JPY', 0],
  ['EUR', 2],
  ['KWD', 3],
])(
  'in %s, the books are sound after any mix of steps, in turn and racing on two processes',
  async (CURRENCY, places) => {
    const api = await startStore({ CURRENCY });
    const other = await startStore({ DATABASE_URL: api.databaseUrl });
    const books = booksOf(api);
    const product = await api.product({ quantityInStock: 9999, cost: 1 });
    const accepted = new Set();
    for (const [number, mode] of MODES.entries()) {
      await books.configure({ ...mode, seller: { name: `Seller ${number}` } });
      const run = new Run([api, other], { ...mode, places }, product, (await books.customer()).id);
      const drawn = fc.sample(fc.noBias(steps), { seed: 10 * places + number, numRuns: 120 });
      for (const step of [{ ...drawn[0], name: 'place' }, ...drawn.splice(0, 60)])
        if (await take(run, step)) accepted.add(step.name);
      await expectSoundBooks(run);

      run.isExact = false;
      await books.configure({ invoicePrefix: `${number}-`, seller: { name: 'Changed' } });
      while (drawn.length > 0) await Promise.all(drawn.splice(0, 12).map((step) => take(run, step)));
      await expectSoundBooks(run);
    }
    expect([...accepted].sort()).toEqual(Object.keys(OPERATIONS).sort());
    for (const server of [api, other]) {
      expect((await server.send('GET', '/metrics')).text).toMatch(/deadlocks\w* 0$/m);
      await server.process.stop();
    }
  },
);
