import fc from 'fast-check';
import { stockOf } from '../support/stock.js';
import { useStore } from '../support/store.js';

const api = useStore();
const { adjust, location, refusal, sell, values } = stockOf(api);
const part = (order, quantity, index = 0) => ({ lines: [{ lineId: order.lines[index].id, quantity }] });
const voidRoute = ({ id, orderId }) => `/api/orders/${orderId}/shipments/${id}/void`;
const undo = (shipment) => api.must(200, 'POST', voidRoute(shipment));
const invoiceOf = ({ invoiceId }) => api.get(`/api/invoices/${invoiceId}`);
const newCustomer = async () => (await api.create('/api/customers', { name: 'Ada' })).id;
const balanceOf = async (customerId) => (await api.get(`/api/customers/${customerId}/statement`)).closingBalance;

describe('voiding a shipment', () => {
  test('brings the goods back reserved, and the customer owes the order once', async () => {
    const [product, customerId] = [
      await api.product({ price: 10, cost: 2, taxRate: 0.2, quantityInStock: 10 }),
      await newCustomer(),
    ];
    const { order, shipment } = await sell(product, 4, { customerId, shippingAmount: 5, shippingTaxRate: 0.2 });
    await adjust(product, 1, { unitCost: 13 });
    await adjust(product, -1);
    const cursor = await api.cursorOfNow();
    const voided = await undo(shipment);

    expect(await api.reread(product)).toMatchObject({ quantityInStock: 10, quantityReserved: 4 });
    expect(await values(product)).toEqual([31, 30]);
    expect(await api.get(`/api/orders/${order.id}`)).toMatchObject({
      status: 'confirmed',
      lines: [{ quantityShipped: 0 }],
    });
    expect(await api.get(`/api/credit-notes/${voided.creditNoteId}`)).toMatchObject({
      total: 54,
      amountOwed: 0,
      voidsInvoiceId: shipment.invoiceId,
    });
    expect((await api.events(cursor)).map(({ type }) => type)).toEqual(
      expect.arrayContaining(['order.shipment_voided', 'credit_note.created', 'stock.changed']),
    );
    expect([await refusal(voidRoute(shipment)), await balanceOf(customerId)]).toEqual(['already_voided', 0]);

    await api.ship(order);
    expect([(await api.reread(product)).quantityInStock, await balanceOf(customerId)]).toEqual([6, 54]);
    expect(
      (await api.all('/api/reports/sales?groupBy=product')).find(({ productId }) => productId === product.id),
    ).toMatchObject({ units: 4, revenue: 40, cost: 12 });
  });

  test("carries what was paid or credited on its invoice to the order's next one, and no more", async () => {
    const [product, customerId] = [await api.product({ price: 10, quantityInStock: 20 }), await newCustomer()];
    const earlier = await sell(product, 1, { customerId });
    await api.create(`/api/invoices/${earlier.shipment.invoiceId}/payments`, { amount: 10 });
    const { creditNoteId } = await api.create(`/api/orders/${earlier.order.id}/returns`, part(earlier.order, 1));
    const { order, shipment } = await sell(product, 6, { customerId });
    const { invoiceId } = shipment;
    await api.create(`/api/credit-notes/${creditNoteId}/allocations`, { invoiceId, amount: 10 });
    await api.create(`/api/invoices/${invoiceId}/payments`, { amount: 5 });
    const transfer = await api.create('/api/payments', {
      customerId,
      amount: 100,
      allocations: [{ invoiceId, amount: 20 }],
    });

    await undo(shipment);
    expect(await invoiceOf(shipment)).toMatchObject({ amountPaid: 0, amountCredited: 60 });
    await undo(await api.ship(order, part(order, 1)));
    expect(await invoiceOf(await api.ship(order, part(order, 1)))).toMatchObject({ amountDue: 0 });
    expect(await invoiceOf(await api.ship(order))).toMatchObject({ total: 50, amountDue: 25 });
    expect((await api.get(`/api/payments/${transfer.id}`)).amountUnallocated).toBe(80);
  });

  test('keeps a credit that was given, and settles an invoice that is already open', async () => {
    const [product, customerId] = [await api.product({ price: 20, quantityInStock: 4 }), await newCustomer()];
    const order = await api.order([[product, 4]], { customerId });
    const first = await api.ship(order, part(order, 2));
    await api.create('/api/credit-notes', {
      orderId: order.id,
      reason: 'Goodwill',
      lines: [{ lineId: order.lines[0].id, amount: 10 }],
    });
    await api.create('/api/payments', { orderId: order.id, amount: 30 });
    const second = await api.ship(order);
    const etag = (await api.send('GET', voidRoute(first).replace('/void', ''))).headers.get('etag');
    await api.must(200, 'POST', voidRoute(first), {}, { 'if-match': etag });

    expect([await invoiceOf(first), await invoiceOf(second)]).toMatchObject([
      { voidedAt: expect.any(String) },
      { amountDue: 0, voidedAt: null },
    ]);
    await api.ship(order);
    expect(await balanceOf(customerId)).toBe(40);
  });

  test('of a cancelled order frees the goods and the money', async () => {
    const product = await api.product({ price: 10, quantityInStock: 5 });
    const order = await api.order([[product, 3]]);
    const shipment = await api.ship(order, part(order, 2));
    const payment = await api.create(`/api/invoices/${shipment.invoiceId}/payments`, { amount: 20 });
    await api.must(200, 'POST', `/api/orders/${order.id}/cancel`);
    await undo(shipment);
    expect([(await api.reread(product)).quantityAvailable, (await api.get(`/api/orders/${order.id}`)).status]).toEqual([
      5,
      'cancelled',
    ]);
    await api.create('/api/refunds', { paymentId: payment.id, amount: 20 });
  });

  test('is refused once any of it has come back, but not for an earlier return', async () => {
    const order = await api.order([[await api.product({ quantityInStock: 5 }), 4]]);
    const first = await api.ship(order, part(order, 2));
    await api.create(`/api/orders/${order.id}/returns`, part(order, 1));
    const second = await api.ship(order);
    expect(await refusal(voidRoute(first))).toBe('shipment_returned');
    await undo(second);
  });

  test('happens once in a race, and not beside a return', async () => {
    const product = await api.product({ quantityInStock: 5 });
    const { order, shipment } = await sell(product, 2);
    const calls = [voidRoute(shipment), voidRoute(shipment)].map((route) => api.send('POST', route));
    const answers = await Promise.all([...calls, api.send('POST', `/api/orders/${order.id}/returns`, part(order, 2))]);
    expect(answers.filter(({ status }) => status === 409)).toHaveLength(2);
    expect((await api.reread(product)).quantityInStock).toBe(5);
  });

  test('lets the wrong product be taken off the order, though its location is gone', async () => {
    const [wrong, right, locationId] = [
      await api.product(),
      await api.product({ price: 7, quantityInStock: 1 }),
      await location(),
    ];
    await adjust(wrong, 1, { locationId });
    const { order, shipment } = await sell(wrong, 1, { locationId });
    await api.must(204, 'DELETE', `/api/locations/${locationId}`);
    await undo(shipment);
    await api.must(204, 'PATCH', `/api/orders/${order.id}`, { lines: [{ productId: right.id, quantity: 1 }] });
    expect((await invoiceOf(await api.ship(order))).total).toBe(7);
    expect([(await api.reread(wrong)).quantityAvailable, (await invoiceOf(shipment)).lines.length]).toEqual([1, 1]);
  });
});

test("a shipment's carrier and tracking number are edited", async () => {
  const { order, shipment } = await sell(await api.product({ quantityInStock: 1 }), 1);
  const route = `/api/orders/${order.id}/shipments/${shipment.id}`;
  await api.must(204, 'PATCH', route, { ...shipment, trackingNumber: 'T1' });
  expect(await api.get(route)).toEqual({ ...shipment, trackingNumber: 'T1' });
  expect((await api.get(`/api/history?resource=order&resourceId=${order.id}`)).items[0].changes).toMatchObject({
    trackingNumber: { from: null, to: 'T1' },
  });
});

describe('a partly shipped order', () => {
  test('is edited down to what was shipped, and keeps what was invoiced', async () => {
    const [first, second] = [
      await api.product({ price: 10, quantityInStock: 20 }),
      await api.product({ price: 5, quantityInStock: 5 }),
    ];
    const order = await api.order([[first, 10]], { discountAmount: 10, shippingAmount: 3 });
    const route = `/api/orders/${order.id}`;
    const line = (quantity, fields = {}) => ({ productId: first.id, quantity, ...fields });
    await api.ship(order, part(order, 5));

    for (const [body, code] of [
      [{ lines: [line(4)] }, 'below_shipped'],
      [{ lines: [{ productId: second.id, quantity: 1 }] }, 'below_shipped'],
      [{ lines: [line(21)] }, 'insufficient_stock'],
      [{ lines: [line(10, { unitPrice: 9 })] }, 'already_invoiced'],
      [{ shippingAmount: 4 }, 'already_invoiced'],
      [{ discountAmount: 4 }, 'already_invoiced'],
      [{ customerId: await newCustomer() }, 'already_invoiced'],
    ])
      expect(await refusal(route, body, 'PATCH')).toBe(code);

    await api.must(204, 'PATCH', route, { lines: [line(6), { productId: second.id, quantity: 2 }] });
    expect([(await api.get(route)).total, (await api.reread(first)).quantityReserved]).toEqual([63, 1]);
    await api.must(204, 'PATCH', route, { lines: [line(5)] });
    expect(await api.get(route)).toMatchObject({ status: 'shipped', total: 48, discountAmount: 5 });
    expect((await api.reread(second)).quantityReserved).toBe(0);
  });

  test('is invoiced exactly once for each rate, through any shipments, voids and edits', async () => {
    const terms = [
      [3.3333, 0.19],
      [9.99, 0.07],
      [0.55, 0.19],
    ];
    const products = await Promise.all(
      terms.map(([price, taxRate]) => api.product({ price, taxRate, quantityInStock: 9999 })),
    );
    const steps = fc.array(fc.tuple(fc.constantFrom('ship', 'ship', 'void', 'edit'), fc.nat(2), fc.nat(4)), {
      minLength: 8,
      maxLength: 8,
    });
    const cents = (documents, rate, name) =>
      documents
        .flatMap(({ taxes }) => taxes)
        .reduce((sum, each) => sum + (each.rate === rate ? Math.round(each[name] * 100) : 0), 0);

    const property = fc.asyncProperty(
      fc.boolean(),
      fc.constantFrom('line', 'document'),
      steps,
      async (pricesIncludeTax, taxRounding, drawn) => {
        await api.must(204, 'PATCH', '/api/store', { pricesIncludeTax, taxRounding });
        const { id } = await api.order(
          products.map((product) => [product, 3]),
          { discountAmount: 1.37, shippingPrice: 4.99, shippingTaxRate: 0.19 },
        );
        const [route, standing] = [`/api/orders/${id}`, []];
        for (const [action, index, amount] of drawn) {
          const order = await api.get(route);
          const lines = order.lines.map((line, at) =>
            at === index ? { ...line, quantity: line.quantityShipped + amount || 1 } : line,
          );
          if (action === 'void' && standing.length > 0) await undo(standing.splice(index % standing.length, 1)[0]);
          if (action === 'edit') expect([204, 409]).toContain((await api.send('PATCH', route, { lines })).status);
          if (action === 'ship' && order.lines[index].quantityShipped < order.lines[index].quantity)
            standing.push(await api.ship(order, part(order, 1, index)));
        }
        await api.send('POST', `${route}/shipments`);

        const [order, invoices, notes] = [
          await api.get(route),
          await api.all(`/api/invoices?orderId=${id}`),
          await api.all(`/api/credit-notes?orderId=${id}`),
        ];
        for (const [rate, name] of [0.07, 0.19].flatMap((each) => [
          [each, 'net'],
          [each, 'tax'],
        ])) {
          expect(cents(invoices, rate, name) - cents(notes, rate, name)).toBe(cents([order], rate, name));
        }
      },
    );
    await fc.assert(property, { seed: 15, numRuns: 20, endOnFailure: true });
  });
});
