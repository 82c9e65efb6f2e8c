import { orderOf } from '../support/client.js';
import { lots, stockOf } from '../support/stock.js';
import { startStore, useStore } from '../support/store.js';
import { until } from '../support/wait.js';

const api = useStore();
const { adjust, buy, location, lot, lotsOf, refusal, sell, setStock, transfer, values, withLots } = stockOf(api);
const block = async (product, code, isBlocked = true) =>
  api.must(204, 'PATCH', `/api/lots/${(await lot(product, code)).id}`, { isBlocked });
const part = (document, quantity, named = undefined) => ({
  lines: [{ lineId: document.lines[0].id, quantity, lots: named }],
});
const taken = ({ lines }) => lines[0].sources.map(({ lotCode, quantity }) => [lotCode, quantity]);
const A_AND_B = lots(['A', 5, '2099-06-30'], ['B', 5, '2099-03-31']);

test('the earliest expiry ships first, and a recall finds who got it', async () => {
  const [product, customer] = [
    await api.product({ tracking: 'lot' }),
    await api.create('/api/customers', { name: 'Ada' }),
  ];
  const purchase = await buy([[product, 12, 2]]);
  const receipt = await api.create(
    `${purchase.route}/receipts`,
    part(purchase, 12, [...lots(['NONE', 2]), ...A_AND_B]),
  );
  const { order, shipment } = await sell(product, 6, { customerId: customer.id });
  await api.must(200, 'POST', (await sell(product, 1)).voidRoute);
  expect(taken(shipment)).toEqual([
    ['B', 5],
    ['A', 1],
  ]);

  await api.create(`/api/orders/${order.id}/returns`, part(order, 2));
  expect(await lotsOf(product)).toEqual({ NONE: 2, A: 5, B: 1 });
  expect(await api.get(`/api/lots/${(await lot(product, 'A')).id}/trace`)).toMatchObject({
    receipts: [{ purchaseOrderId: purchase.id, receiptId: receipt.id, quantity: 5 }],
    shipments: [{ orderId: order.id, customerId: customer.id, quantity: 1, quantityReturned: 1 }],
  });
  expect((await api.all(`/api/lots?productId=${product.id}&expiresBefore=2099-06-30`)).map(({ code }) => code)).toEqual(
    ['B'],
  );
  expect(
    (await api.send('GET', `/api/stock/movements/stream?format=csv&productId=${product.id}&lotCode=NONE`)).text,
  ).toMatch(/lotCode\n.*,NONE\n$/);
  expect((await api.send('GET', `/api/lots/stream?format=csv&productId=${product.id}`)).text).toContain(
    ',A,2099-06-30,',
  );
});

test('a blocked lot is never shipped, even if it was reserved, and other stock stands in for it', async () => {
  const [product, room] = [await withLots(lots(['BAD', 5])), await location()];
  const order = await api.order([[product, 3]]);
  const route = `/api/orders/${order.id}/shipments`;
  await api.reread(product);
  await block(product, 'BAD');
  expect(await api.reread(product)).toMatchObject({
    quantityInStock: 5,
    quantityReserved: 3,
    quantityAvailable: 0,
    quantityUnsellable: 2,
  });
  for (const body of [{}, part(order, 1, lots(['BAD']))]) {
    expect(await api.must(409, 'POST', route, body)).toMatchObject({
      code: 'lot_unsellable',
      detail: expect.stringContaining('BAD'),
    });
  }

  await adjust(product, 4, { locationId: room, lots: lots(['GOOD', 4]) });
  expect((await api.must(409, 'POST', '/api/orders', orderOf([product, 2]))).shortages).toMatchObject([
    { available: 1 },
  ]);
  const shipment = await api.ship(order);
  expect(shipment.lines[0].sources).toEqual([{ locationId: room, lotCode: 'GOOD', quantity: 3 }]);

  await block(product, 'GOOD');
  await api.must(200, 'POST', `${route}/${shipment.id}/void`);
  await block(product, 'BAD', false);
  expect(taken(await api.ship(order))).toEqual([['BAD', 3]]);
});

test("a lot expires at the store's midnight: on cached reads of any process, for orders, and with one event", async () => {
  const setZone = (timeZone) => api.must(204, 'PATCH', '/api/store', { timeZone });
  const other = await startStore({ DATABASE_URL: api.databaseUrl, RUN_JOBS: 'false' });
  await setZone('Etc/GMT+12');
  const today = new Intl.DateTimeFormat('en-CA', { timeZone: 'Etc/GMT+12' }).format(Date.now() + 60_000);
  const product = await withLots(lots(['LAST-DAY', 4, today], ['FRESH', 1]), { reorderLevel: 2 });
  const kit = await api.product({ components: [{ productId: product.id, quantity: 2 }] });
  const available = async (server) => [
    (await server.reread(product)).quantityAvailable,
    (await server.reread(kit)).quantityAvailable,
  ];
  expect([await available(api), await available(other)]).toEqual([
    [5, 2],
    [5, 2],
  ]);

  // The job waits behind this lock, so reads are seen to go by the date alone.
  const [cursor, release] = [
    await api.cursorOfNow(),
    await api.hold(`SELECT FROM products WHERE id = ${product.id} FOR UPDATE`),
  ];
  await setZone('Pacific/Kiritimati');
  expect(await available(api)).toEqual([1, 0]);
  await until(async () => (await available(other))[0] === 1);
  await release();
  await api.must(409, 'POST', '/api/orders', orderOf([product, 2]));

  const types = async () =>
    (await api.events(cursor)).filter(({ data }) => data.productId === product.id).map(({ type }) => type);
  await until(async () => (await types()).includes('lot.expired'));
  await adjust(product, -1);
  expect(await types()).toEqual(['stock.changed', 'stock.low', 'lot.expired', 'stock.changed']);
  expect(await lotsOf(product)).toEqual({ 'LAST-DAY': 3, FRESH: 1 });
  await setZone('UTC');
  await other.process.stop();
});

describe('a serial number', () => {
  test('is in stock at most once, also in a race', async () => {
    const product = await api.product({ tracking: 'serial' });
    const [first, second] = [
      await buy([[product, 1, 1]]),
      await buy([[product, 1, 1]], { locationId: await location() }),
    ];
    const answers = await Promise.all(
      [first, second].map((order) => api.send('POST', `${order.route}/receipts`, part(order, 1, lots(['S1'])))),
    );
    expect(answers.map(({ status, body }) => body.code ?? status).sort()).toEqual([201, 'serial_in_stock']);
    await expect(api.sql(`UPDATE lots SET on_hand = 2 WHERE product_id = ${product.id}`)).rejects.toThrow('lots_sound');
  });

  test('leaves and comes back by name', async () => {
    const product = await withLots(lots(['S1'], ['S2'], ['S3']), { tracking: 'serial' });
    await api.must(422, 'POST', '/api/orders', orderOf([product, 0.5]));
    const order = await api.order([[product, 2]]);
    expect(taken(await api.ship(order, part(order, 2, lots(['S3'], ['S1']))))).toEqual([
      ['S3', 1],
      ['S1', 1],
    ]);
    expect((await api.must(422, 'POST', `/api/orders/${order.id}/returns`, part(order, 1, lots(['S2'])))).code).toBe(
      'unknown_lot',
    );
    await api.create(`/api/orders/${order.id}/returns`, part(order, 1, lots(['S3'])));
    expect(await lotsOf(product)).toEqual({ S2: 1, S3: 1 });
  });
});

test.each([
  ['lot', 2, undefined, 422, 'lot_required'],
  ['lot', 2, lots(['N', 1]), 422, 'lots_mismatch'],
  ['lot', 2, lots(['N'], ['N']), 422, 'duplicate_lot'],
  ['lot', -1, lots(['N']), 422, 'unknown_lot'],
  ['lot', -2, lots(['A', 2]), 409, 'insufficient_stock'],
  ['lot', 1, lots(['A', 1, '2098-01-01']), 409, 'lot_expiry_differs'],
  ['lot', 1, lots(['N', 1, '2099-02-30']), 400, 'invalid_input'],
  ['serial', 2, lots(['N', 2]), 422, 'lots_mismatch'],
  ['serial', 2, lots(['N'], ['A']), 409, 'serial_in_stock'],
  ['none', 1, lots(['N']), 422, 'lots_not_tracked'],
])('with tracking %s, adjusting by %d with %j is a %d %s', async (tracking, quantity, named, status, code) => {
  const product = await withLots(tracking === 'none' ? [] : lots(['A', 1, '2099-01-01'], ['B']), { tracking });
  const before = await api.all(`/api/lots?productId=${product.id}`);
  expect(
    (await api.must(status, 'POST', '/api/stock/adjustments', { productId: product.id, quantity, lots: named })).code,
  ).toBe(code);
  expect(await api.all(`/api/lots?productId=${product.id}`)).toEqual(before);
});

test('lots pass through transfers, counts, corrections and returns to the supplier', async () => {
  const [product, room] = [await api.product({ tracking: 'lot' }), await location()];
  const purchase = await buy([[product, 10, 3]]);
  const receipt = await api.create(`${purchase.route}/receipts`, part(purchase, 10, A_AND_B));
  await transfer(product, 6, 1, room);
  expect((await lot(product, 'A')).locations).toEqual([
    { locationId: 1, onHand: 4 },
    { locationId: room, onHand: 1 },
  ]);
  await transfer(product, 6, room, 1, { lots: lots(['A'], ['B', 5]) });

  await api.create(`/api/stock/movements/${(await adjust(product, -7)).id}/reverse`);
  const sent = await api.create(`${purchase.route}/returns`, part(purchase, 2, lots(['A', 2])));
  expect(await lotsOf(product)).toEqual({ A: 3, B: 5 });
  await api.must(200, 'POST', `${purchase.route}/returns/${sent.id}/void`);
  await api.must(200, 'POST', `${purchase.route}/receipts/${receipt.id}/void`);
  expect([await lotsOf(product), await values(product)]).toEqual([{}, [0, 0]]);

  await setStock(product, 4, { lots: lots(['A', 3], ['C', 1]) });
  await setStock(product, 4, { lots: lots(['C', 4]) });
  await setStock(product, 5, { lots: lots(['A']) });
  expect(await lotsOf(product)).toEqual({ A: 1, C: 4 });
});

test('a stocktake counts by lot, and what it does not find is gone', async () => {
  const product = await withLots([...A_AND_B, ...lots(['C', 2])]);
  const route = `/api/stocktakes/${(await api.create('/api/stocktakes', {})).id}`;
  const count = (status, quantity, named, add = false) =>
    api.must(status, 'POST', `${route}/counts`, { add, lines: [{ sku: product.sku, quantity, lots: named }] });
  expect((await count(422, 13)).code).toBe('lot_required');
  await count(200, 9, lots(['A', 4], ['B', 5]));
  expect((await count(422, 1, undefined, true)).code).toBe('lots_mismatch');
  await count(200, 3, lots(['B', 1], ['D', 2, '2099-09-09']), true);
  await sell(product, 1);
  await adjust(product, -1, { lots: lots(['A']) });
  await api.must(200, 'POST', `${route}/complete`);
  expect([await lotsOf(product), (await lot(product, 'D')).expiresOn]).toEqual([{ A: 4, B: 5, D: 2 }, '2099-09-09']);
});

test('switching to lots puts present stock, and what comes back, in the lot OPENING', async () => {
  const [product, room] = [await api.product({ quantityInStock: 9, cost: 2 }), await location()];
  const route = `/api/products/${product.id}`;
  await transfer(product, 2, 1, room);
  const { order } = await sell(product, 3);
  const open = await api.order([[product, 5]]);
  expect(await refusal(route, { tracking: 'serial' }, 'PATCH')).toBe('product_has_stock');
  await api.must(204, 'PATCH', route, { tracking: 'lot' });
  await api.create(`/api/orders/${order.id}/returns`, part(order, 1));
  await api.must(204, 'PUT', route, { name: 'By an older program', price: 1 });
  expect([await lotsOf(product), await values(product)]).toEqual([{ OPENING: 7 }, [14, 14]]);

  const shipment = await api.ship(open);
  await block(product, 'OPENING');
  expect(await refusal(route, { tracking: 'none' }, 'PATCH')).toBe('lot_unsellable');
  await block(product, 'OPENING', false);
  await api.must(204, 'PATCH', route, { tracking: 'none' });
  await api.must(200, 'POST', `/api/orders/${open.id}/shipments/${shipment.id}/void`);
  expect([await lotsOf(product), (await api.reread(product)).quantityInStock]).toEqual([{}, 7]);
});

test('with a step, half a laptop is refused wherever it is named', async () => {
  const product = await api.product({ quantityInStock: 4.5, unit: 'pc' });
  await api.must(204, 'PATCH', `/api/products/${product.id}`, { quantityStep: 1 });
  await adjust(product, -0.5);
  const [order, purchase] = [await api.order([[product, 2]]), await buy([[product, 2, 1]])];
  const half = { productId: product.id, quantity: 0.5 };
  for (const [route, body] of [
    ['/api/orders', { lines: [half] }],
    ['/api/stock/adjustments', half],
    ['/api/stock/transfers', { fromLocationId: 1, toLocationId: await location(), lines: [half] }],
    ['/api/purchase-orders', { supplierId: purchase.supplierId, lines: [{ ...half, unitCost: 1 }] }],
    [`${purchase.route}/receipts`, part(purchase, 0.5)],
    [`/api/orders/${order.id}/shipments`, part(order, 0.5)],
    [`/api/stocktakes/${(await api.create('/api/stocktakes', {})).id}/counts`, { lines: [half] }],
  ])
    expect([route, (await api.must(422, 'POST', route, body)).code]).toEqual([route, 'quantity_step']);
});

test('a return that is not restocked has its lots too, and they do not come back a second time', async () => {
  const tablet = await withLots(lots(['T1'], ['T2']), { tracking: 'serial' });
  const { order } = await sell(tablet, 2);
  const route = `/api/orders/${order.id}/returns`;
  const back = (restock, named = undefined) => ({
    restock,
    lines: [{ lineId: order.lines[0].id, quantity: 1, lots: named }],
  });
  expect((await api.must(422, 'POST', route, back(false, lots(['NOPE'])))).code).toBe('unknown_lot');
  expect((await api.create(route, back(false, lots(['T2'])))).lines[0].lots).toEqual([{ code: 'T2', quantity: 1 }]);
  expect((await api.get(`/api/lots/${(await lot(tablet, 'T2')).id}/trace`)).shipments).toMatchObject([
    { quantityReturned: 1 },
  ]);
  expect((await api.must(422, 'POST', route, back(true, lots(['T2'])))).code).toBe('unknown_lot');
  await api.create(route, back(true));
  expect(await lotsOf(tablet)).toEqual({ T1: 1 });
});

test('a recalled lot that is reserved is reordered, and can leave once its orders have other stock', async () => {
  const [milk, annex] = [await withLots(lots(['M1', 5])), await location()];
  const order = await api.order([[milk, 4]]);
  await block(milk, 'M1');
  const suggested = (await api.all('/api/reports/reorder')).flatMap(({ lines }) => lines);
  expect(suggested.find(({ productId }) => productId === milk.id)).toMatchObject({ quantityBackordered: 4 });

  const writeOff = { productId: milk.id, quantity: -5, lots: lots(['M1', 5]) };
  expect((await api.must(409, 'POST', '/api/stock/adjustments', writeOff)).detail).toContain('edit or cancel them');
  await adjust(milk, 4, { locationId: annex, lots: lots(['M2', 4]) });
  await api.create('/api/stock/adjustments', writeOff);
  expect(await api.reread(milk)).toMatchObject({ quantityInStock: 4, quantityReserved: 4 });
  expect(taken(await api.ship(order))).toEqual([['M2', 4]]);
});

test('a transfer says which lots it took', async () => {
  const { lines } = await transfer(await withLots(A_AND_B), 6, 1, await location());
  expect(lines[0].lots).toEqual([
    { code: 'B', quantity: 5 },
    { code: 'A', quantity: 1 },
  ]);
});
