import { stockOf } from '../support/stock.js';
import { useStore } from '../support/store.js';
import { until } from '../support/wait.js';

const api = useStore();
const { adjust, location, now, receive, refusal, sell, setStock, transfer, values } = stockOf(api);
const reverseRoute = ({ id }) => `/api/stock/movements/${id}/reverse`;
const revalue = ({ id }, unitCost) => api.create('/api/stock/revaluations', { productId: id, unitCost });
const costOfSales = async ({ id }, basis) =>
  (await api.all(`/api/reports/sales?groupBy=product&basis=${basis}`)).find(({ productId }) => productId === id).cost;

async function count(locationId, lines, fields = {}) {
  const route = `/api/stocktakes/${(await api.create('/api/stocktakes', { locationId })).id}`;
  await api.must(200, 'POST', `${route}/counts`, { lines, ...fields });
  return { route, complete: () => api.must(200, 'POST', `${route}/complete`) };
}

describe('stock without a cost of its own', () => {
  test.each([
    ['by hand', (product, quantity) => setStock(product, quantity)],
    [
      'by an import',
      ({ sku }, quantity) => api.must(200, 'POST', '/api/products/import', `sku,qty\n${sku},${quantity}`),
    ],
  ])('that is set to 10 and back to 100 %s keeps its value', async (_how, set) => {
    const product = await api.product();
    await receive([[product, 100, 8]]);
    for (const quantity of [10, 100, 0, 100]) await set(product, quantity);
    expect(await values(product)).toEqual([800, 800]);
  });

  test("takes the product's cost first, but a stocktake's surplus takes the last average", async () => {
    const product = await api.product({ cost: 5 });
    await receive([[product, 10, 8]]);
    await (await count(1, [{ productId: product.id, quantity: 0 }])).complete();
    await (await count(await location(), [{ sku: product.sku, quantity: 10 }])).complete();
    expect(await values(product)).toEqual([80, 80]);
    expect((await adjust(product, 1)).unitCost).toBe(5);
  });
});

describe('a reversal', () => {
  test('leaves quantity and value as if nothing had been booked, and the past as it was', async () => {
    const product = await api.product({ cost: 5 });
    await receive([[product, 100, 8]]);
    const mistake = await adjust(product, -90);
    const [between, cursor] = [await now(), await api.cursorOfNow()];
    const reversal = await api.create(reverseRoute(mistake), { reason: 'Mistyped' });

    expect(reversal).toMatchObject({ kind: 'reversal', quantity: 90, correctsId: mistake.id, reason: 'Mistyped' });
    expect(await api.get(`/api/stock/movements/${mistake.id}`)).toEqual({ ...mistake, reversedById: reversal.id });
    expect([await values(product), await values(product, `&asOf=${between}`)]).toEqual([
      [800, 800],
      [80, 80],
    ]);
    expect((await api.events(cursor)).map(({ type }) => type)).toEqual(['stock.changed', 'stock.reversed']);
    expect((await api.get(`/api/history?resource=product&resourceId=${product.id}`)).items[0]).toMatchObject({
      action: 'movement_reversed',
      changes: { quantityInStock: { from: 10, to: 100 } },
    });
  });

  test('happens once, also in a race, and not to a reversal or to what has a document', async () => {
    const product = await api.product({ quantityInStock: 50 });
    const mistake = await adjust(product, 5);
    const answers = await Promise.all(Array.from({ length: 6 }, () => api.send('POST', reverseRoute(mistake))));
    expect(answers.map(({ body }) => body.code ?? body.kind).sort()).toEqual([
      ...Array(5).fill('movement_reversed'),
      'reversal',
    ]);

    await sell(product, 1);
    for (const movement of (await api.all(`/api/stock/movements?productId=${product.id}`)).slice(-2)) {
      expect(await refusal(reverseRoute(movement))).toBe('not_reversible');
    }
    expect((await api.reread(product)).quantityInStock).toBe(49);
  });

  test('of goods that are reserved, elsewhere or were needed is refused, and says what to do', async () => {
    const product = await api.product();
    const [mistake, elsewhere] = [await adjust(product, 10, { unitCost: 2 }), await location()];
    const order = await api.order([[product, 1]]);
    expect(await api.must(409, 'POST', reverseRoute(mistake))).toMatchObject({
      code: 'insufficient_stock',
      detail: expect.stringContaining('cancel the orders'),
    });

    const shipment = await api.ship(order);
    await adjust(product, 20, { unitCost: 3 });
    expect(await api.must(409, 'POST', reverseRoute(mistake))).toMatchObject({
      code: 'goods_needed',
      detail: expect.stringContaining('revalue'),
    });
    expect([(await api.reread(product)).quantityInStock, await values(product)]).toEqual([29, [78, 78]]);

    await api.must(200, 'POST', `/api/orders/${order.id}/shipments/${shipment.id}/void`);
    await transfer(product, 25, 1, elsewhere);
    expect(await refusal(reverseRoute(mistake))).toBe('insufficient_stock');
    await transfer(product, 25, elsewhere, 1);
    await api.create(reverseRoute(mistake));
    expect(await values(product)).toEqual([60, 60]);
  });
});

test('voiding a receipt at a mistyped cost mends the value, the margin, and what comes in later', async () => {
  const product = await api.product({ cost: 5, quantityInStock: 10 });
  const { order, voidRoute } = await receive([[product, 10, 500]]);
  const sale = await sell(product, 4);
  await (await count(1, [{ productId: product.id, quantity: 17 }])).complete();
  await adjust(product, -1);
  expect(await costOfSales(product, 'order')).toBe(1010);

  expect(await api.must(200, 'POST', voidRoute, { reason: 'Cost' })).toMatchObject({ voidReason: 'Cost' });
  expect([(await api.reread(product)).quantityInStock, await values(product)]).toEqual([6, [30, 30]]);
  expect([await costOfSales(product, 'order'), await costOfSales(product, 'document')]).toEqual([20, 20]);
  expect(await api.get(order.route)).toMatchObject({ status: 'open', lines: [{ quantityReceived: 0 }] });
  expect(await refusal(voidRoute)).toBe('already_voided');

  await api.create(`/api/orders/${sale.order.id}/returns`, {
    lines: [{ lineId: sale.order.lines[0].id, quantity: 1 }],
  });
  expect([await values(product), await costOfSales(product, 'document')]).toEqual([[35, 35], 15]);
  expect((await adjust(product, -1)).unitCost).toBe(5);
});

test('a revaluation holds from now on, and can be undone', async () => {
  await api.must(200, 'POST', '/api/products/import', 'sku,name,price,qty\nNO-COST,A,1,20');
  const [product] = await api.all('/api/products?sku=NO-COST');
  const before = await now();
  expect(await revalue(product, 3)).toMatchObject({ kind: 'revaluation', quantity: 0, unitCost: 3 });
  expect([await values(product), await values(product, `&asOf=${before}`)]).toEqual([
    [60, 60],
    [0, 0],
  ]);

  const mistake = await revalue(product, 300);
  await sell(product, 20);
  await api.create(reverseRoute(mistake));
  expect(await costOfSales(product, 'document')).toBe(60);
  expect(await refusal('/api/stock/revaluations', { productId: product.id, unitCost: 1 })).toBe('nothing_on_hand');
  await api.must(422, 'POST', '/api/stock/revaluations', { productId: 999_999, unitCost: 1 });
});

test('stock has no value while its product is not tracked', async () => {
  const product = await api.product({ trackInventory: false, cost: 2 });
  await adjust(product, 7);
  await sell(product, 7);
  const moments = [];
  for (const trackInventory of [true, false]) {
    moments.push(await now());
    await api.must(204, 'PATCH', `/api/products/${product.id}`, { trackInventory });
  }
  expect(await values(product)).toEqual([0, 0]);
  expect(await Promise.all(moments.map((moment) => values(product, `&asOf=${moment}`)))).toEqual([
    [0, 0],
    [14, 14],
  ]);
});

test('a valuation goes on from stored values, which the audit checks against the ledger', async () => {
  const product = await api.product();
  for (let cost = 1; cost <= 10; cost++) await adjust(product, 1, { unitCost: cost });
  const own = `WHERE product_id = ${product.id}`;
  await until(async () => (await api.sql(`SELECT FROM stock_values ${own} AND quantity = 10`)).length > 0);

  await api.sql(
    `UPDATE stock_values SET fifo_value = 56 ${own}; UPDATE products SET average_cost = 6 WHERE id = ${product.id}`,
  );
  expect(await values(product)).toEqual([56, 55]);
  expect((await api.get('/api/stock/audit')).mismatches).toMatchObject([
    { productId: product.id, figure: 'fifoValue', stored: 56, recomputed: 55 },
    { productId: product.id, figure: 'averageValue', stored: 60, recomputed: 55 },
  ]);
  await api.sql(
    `UPDATE stock_values SET fifo_value = 55 ${own}; UPDATE products SET average_cost = 5.5 WHERE id = ${product.id}`,
  );

  const release = await api.hold('LOCK TABLE stock_values IN EXCLUSIVE MODE');
  const { order } = await sell(product, 4);
  expect(await values(product)).toEqual([45, 33]);
  await api.create(`/api/orders/${order.id}/returns`, { lines: [{ lineId: order.lines[0].id, quantity: 2 }] });
  expect(await values(product)).toEqual([50, 44]);
  await release();
  await until(async () => (await api.sql(`SELECT FROM stock_values ${own} AND quantity = 8`)).length > 0);
  expect(await values(product)).toEqual([50, 44]);
});

describe('a stocktake', () => {
  test('adds a second shelf to a count', async () => {
    const product = await api.product({ quantityInStock: 10 });
    const lines = [
      { sku: product.sku.toLowerCase(), quantity: 2 },
      { productId: product.id, quantity: 3 },
    ];
    const { route, complete } = await count(1, [{ sku: product.sku, quantity: 4 }]);
    await api.must(400, 'POST', `${route}/counts`, { lines });
    await api.must(400, 'POST', `${route}/counts`, { lines: [{ quantity: 1 }] });
    await api.must(200, 'POST', `${route}/counts`, { lines, add: true });
    await setStock(product, 9);
    await api.must(200, 'POST', `${route}/counts`, { lines: [lines[1]], add: true });
    expect((await complete()).lines).toMatchObject([{ quantity: 12, difference: 3 }]);
  });

  test.each([
    ['the same correction', (product) => adjust(product, -2), 8],
    ['a part of it', (product) => adjust(product, -1), 8],
    ['a larger loss', (product) => adjust(product, -3), 7],
    ['goods that came in', (product) => adjust(product, 5), 13],
    ['a figure that was set', (product) => setStock(product, 12), 12],
    ['a correction that was undone', async (product) => api.create(reverseRoute(await adjust(product, -2))), 8],
    ['the reversal of what had caused it', (_product, cause) => api.create(reverseRoute(cause)), 8],
    ['a sale', (product) => sell(product, 2), 6],
  ])('of 8 for 10, followed by %s', async (_what, act, expected) => {
    const product = await api.product({ quantityInStock: 8 });
    const cause = await adjust(product, 2);
    const { route, complete } = await count(1, [{ productId: product.id, quantity: 8 }]);
    await act(product, cause);
    const { lines } = await api.get(route);
    expect((await complete()).lines).toEqual(lines);
    expect((await api.reread(product)).quantityInStock).toBe(expected);
    await adjust(product, -1);
    expect((await api.get(route)).lines).toEqual(lines);
  });
});
