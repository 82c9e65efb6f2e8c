import { useStore } from '../support/store.js';
import { sleep, sum, tally, times } from '../support/wait.js';

const api = useStore();
const receive = (product, quantity, unitCost) =>
  api.create('/api/stock/adjustments', { productId: product.id, quantity, unitCost });
const linesOf = (product, quantity, rest = {}) => [{ productId: product.id, quantity, ...rest }];
const giveBack = (order, quantity, rest = {}) =>
  api.send('POST', `/api/orders/${order.id}/returns`, { lines: [{ lineId: order.lines[0].id, quantity }], ...rest });
const values = ({ id }, query = '') =>
  Promise.all(
    ['fifo', 'average'].map(
      async (method) => (await api.get(`/api/reports/valuation?method=${method}&productId=${id}&${query}`)).totalValue,
    ),
  );

describe('buying', () => {
  test('two receipts of all ten at once: one is refused', async () => {
    const [product, { id: supplierId }] = [await api.product(), await api.create('/api/suppliers', { name: 'S' })];
    const order = await api.create('/api/purchase-orders', {
      supplierId,
      lines: linesOf(product, 10, { unitCost: 2.5 }),
    });
    await api.must(409, 'DELETE', `/api/products/${product.id}`);
    const body = { lines: [{ lineId: order.lines[0].id, quantity: 10 }] };
    const answers = await Promise.all(
      times(2, () => api.send('POST', `/api/purchase-orders/${order.id}/receipts`, body)),
    );
    expect([tally(answers), (await api.reread(product)).quantityInStock, await values(product)]).toEqual([
      { 201: 1, 409: 1 },
      10,
      [25, 25],
    ]);
    await api.must(409, 'POST', `/api/purchase-orders/${order.id}/cancel`);
    await api.must(409, 'DELETE', `/api/suppliers/${supplierId}`);
    await api.must(422, 'POST', '/api/products', { name: 'A', price: 1, supplierId: 999 });
  });

  test('receiving an untracked product books no stock', async () => {
    const [product, { id: supplierId }] = [
      await api.product({ trackInventory: false }),
      await api.create('/api/suppliers', { name: 'S' }),
    ];
    const { id } = await api.create('/api/purchase-orders', {
      supplierId,
      lines: linesOf(product, 5, { unitCost: 2 }),
    });
    await api.create(`/api/purchase-orders/${id}/receipts`);
    expect([(await api.get(`/api/purchase-orders/${id}`)).status, await values(product)]).toEqual(['received', [0, 0]]);
  });

  test('a reorder suggestion shows its inputs, can be posted as it is, and is then gone', async () => {
    const { id: supplierId } = await api.create('/api/suppliers', { name: '=Slow', leadTimeDays: 10 });
    const product = await api.product({ supplierId, cost: 3, reorderLevel: 5, quantityInStock: 80 });
    await api.product({ supplierId, reorderLevel: 5, quantityInStock: 6 });
    await api.order([[product, 60]]);
    const route = `/api/reports/reorder?supplierId=${supplierId}`;
    const [suggestion] = await api.all(route);
    const line = {
      productId: product.id,
      quantityAvailable: 20,
      onOrder: 0,
      reorderLevel: 5,
      salesPerDay: 2,
      unitCost: 3,
      quantity: 66,
    };
    expect(suggestion).toMatchObject({ leadTimeDays: 10, lines: [line] });
    expect((await api.send('GET', `${route}&format=csv`)).text).toContain(
      `'=Slow,${product.id},${product.sku},Widget,66,3,20,0,5,2,10`,
    );
    expect((await api.create('/api/purchase-orders', suggestion)).total).toBe(198);
    expect(await api.all(route)).toEqual([]);
  });
});

test('a transfer is all or nothing, leaves reserved stock, and keeps the value', async () => {
  const { id: toLocationId } = await api.create('/api/locations', { name: 'Annex' });
  const [a, b] = [await api.product({ cost: 99 }), await api.product({ quantityInStock: 2 })];
  await receive(a, 5, 1);
  await receive(a, 5, 3);
  await api.order([[b, 1]]);
  const transfer = (lines) => api.send('POST', '/api/stock/transfers', { fromLocationId: 1, toLocationId, lines });
  expect((await transfer([...linesOf(a, 7), ...linesOf(b, 2)])).body.code).toBe('insufficient_stock');
  const { body, headers } = await transfer(linesOf(a, 7));
  expect(await api.get(headers.get('location'))).toEqual(body);
  expect((await api.get(`/api/products/${a.id}/stock`)).locations.map(({ onHand }) => onHand)).toEqual([3, 7]);
  expect(await values(a)).toEqual([20, 20]);
});

describe('stocktakes', () => {
  const count = async (product, quantity) => {
    const { id } = await api.create('/api/stocktakes', { locationId: 1 });
    return api.send('POST', `/api/stocktakes/${id}/counts`, { lines: linesOf(product, quantity) });
  };
  const complete = ({ id }) => api.send('POST', `/api/stocktakes/${id}/complete`);

  test('a sale between count and completion survives, and the difference is booked once', async () => {
    const product = await api.product({ quantityInStock: 10 });
    const { body: stocktake } = await count(product, 8);
    expect(stocktake.lines).toMatchObject([{ expected: 10, quantity: 8, difference: -2 }]);
    expect((await count(product, 8)).body.code).toBe('counted_elsewhere');
    await api.ship(await api.order([[product, 3]]));
    expect(tally(await Promise.all(times(4, () => complete(stocktake))))).toEqual({ 200: 1, 409: 3 });
    expect((await api.reread(product)).quantityInStock).toBe(5);
  });

  test('a count below what is reserved names the orders, and can be completed once they are dealt with', async () => {
    const product = await api.product({ quantityInStock: 10 });
    const order = await api.order([[product, 6]]);
    const { body: stocktake } = await count(product, 4);
    const { body } = await complete(stocktake);
    expect(body.shortfalls).toMatchObject([{ onHand: 4, reserved: 6, orders: [{ orderId: order.id, quantity: 6 }] }]);
    expect(body.detail).toMatch('Reduce or cancel');
    await api.must(204, 'PATCH', `/api/orders/${order.id}`, { lines: linesOf(product, 4) });
    expect((await complete(stocktake)).status).toBe(200);
  });
});

describe('returns', () => {
  test('racing returns never pass what was shipped, and credit exactly what was invoiced', async () => {
    const product = await api.product({ price: 3.3333, taxRate: 0.19, quantityInStock: 3 });
    const order = await api.order([[product, 3]]);
    expect((await giveBack(order, 1)).status).toBe(409);
    const { invoiceId } = await api.ship(order);
    await api.create(`/api/invoices/${invoiceId}/payments`, { amount: 5 });
    expect(tally(await Promise.all(times(5, () => giveBack(order, 1, { restock: false }))))).toEqual({
      201: 3,
      409: 2,
    });
    const notes = await api.all(`/api/credit-notes?orderId=${order.id}`);
    expect([sum(notes.map(({ total }) => total)), sum(notes.map(({ amountOwed }) => amountOwed))]).toEqual([11.9, 5]);
    expect(await api.get(`/api/invoices/${invoiceId}`)).toMatchObject({ amountDue: 0, amountCredited: 6.9 });
    expect((await api.reread(product)).quantityInStock).toBe(0);
  });

  test('stock comes back at the cost at which it left, under either method, and the past stays as it was', async () => {
    const product = await api.product({ cost: 99 });
    expect(await values(product)).toEqual([0, 0]);
    await receive(product, 10, 5);
    const { createdAt } = await receive(product, 10, 8);
    await sleep(2);
    const order = await api.order([[product, 12]]);
    await api.ship(order);
    expect(await values(product)).toEqual([64, 52]);
    await receive(product, 2, 20);
    await giveBack(order, 12);
    expect(await values(product)).toEqual([170, 170]);
    expect((await api.all(`/api/stock/movements?productId=${product.id}&kind=return`))[0].unitCost).toBe(6.5);
    expect(await values(product, `asOf=${createdAt}`)).toEqual([130, 130]);
    expect((await api.get(`/api/products/${product.id}/stock?asOf=${createdAt}`)).quantityInStock).toBe(20);
    expect((await api.get(`/api/products/${product.id}/stock?asOf=2000-01-01`)).quantityInStock).toBe(0);
  });
});

test('the sales report is net of returns, and the pages of a report add up to its total', async () => {
  const product = await api.product({ price: 10, taxRate: 0.2, category: 'Tea', quantityInStock: 20 });
  const order = await api.order([[product, 5]], { orderedAt: '2001-02-03T23:00:00Z', shippingAmount: 4 });
  await api.order([[product, 1]], { orderedAt: '2001-02-03' });
  await api.ship(order);
  await giveBack(order, 2);
  const report = (groupBy) => `/api/reports/sales?groupBy=${groupBy}&to=2001-12-31`;
  expect(await api.get(report('day'))).toMatchObject({
    totalRevenue: 30,
    items: [{ day: '2001-02-03', units: 3, revenue: 30 }],
  });
  expect(await api.all(report('product'))).toMatchObject([{ productId: product.id, revenue: 30 }]);
  expect((await api.send('GET', report('category'), undefined, { accept: 'text/csv' })).text).toBe(
    '\uFEFFcategory,units,revenue,cost,margin\nTea,3,30,0,30\n',
  );
  const rows = await api.all('/api/reports/valuation?pageSize=2');
  expect(await api.get('/api/reports/valuation')).toMatchObject({
    totalValue: sum(rows.map(({ value }) => value)),
    totalCount: rows.length,
  });
});
