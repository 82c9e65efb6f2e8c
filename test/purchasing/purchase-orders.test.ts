import { textOf } from '../support/pdf.js';
import { stockOf } from '../support/stock.js';
import { useStore } from '../support/store.js';

const api = useStore();
const { buy, location, receive, refusal, sell, transfer, values } = stockOf(api);
const partOf = (order, quantity, fields = {}) => ({ lines: [{ lineId: order.lines[0].id, quantity, ...fields }] });

test('a purchase order is edited, but never below what it has received', async () => {
  const [first, second, third] = [await api.product(), await api.product(), await api.product()];
  const order = await buy([
    [first, 10, 2],
    [second, 5, 3],
  ]);
  const edit = (body) => api.must(204, 'PATCH', order.route, body);
  await api.create(`${order.route}/receipts`, partOf(order, 4));

  for (const lines of [[{ productId: first.id, quantity: 3 }], [{ productId: second.id, quantity: 5 }]]) {
    expect(await refusal(order.route, { lines }, 'PATCH')).toBe('below_received');
  }
  expect(await refusal(order.route, { supplierId: order.supplierId + 1 }, 'PATCH')).toBe('purchase_order_has_receipts');
  await api.must(400, 'PATCH', order.route, { lines: [{ productId: third.id, quantity: 1 }] });

  await edit({
    expectedAt: '2030-01-31',
    lines: [
      { id: order.lines[0].id, quantity: 6 },
      { sku: third.sku, quantity: 1, unitCost: 7 },
    ],
  });
  const edited = await api.get(order.route);
  expect(edited).toMatchObject({
    total: 19,
    expectedAt: '2030-01-31T00:00:00.000Z',
    lines: [{ id: order.lines[0].id, unitCost: 2 }, { productId: third.id }],
  });
  await edit(edited);
  await edit({ lines: [{ productId: first.id, quantity: 4 }] });
  expect((await api.get(order.route)).status).toBe('received');
  await edit({ lines: [{ productId: first.id, quantity: 5 }] });
  expect((await api.get(`/api/history?resource=purchase_order&resourceId=${order.id}`)).items[0].changes).toMatchObject(
    {
      status: { from: 'received', to: 'partially_received' },
      total: { from: 8, to: 10 },
    },
  );
  await api.must(200, 'POST', `${order.route}/cancel`);
  expect(await refusal(order.route, { reference: 'A' }, 'PATCH')).toBe('purchase_order_cancelled');
});

test('a delivery of 102 for 100 is booked at its own cost, when that is allowed', async () => {
  const product = await api.product();
  const order = await buy([[product, 100, 2]]);
  const body = partOf(order, 102, { unitCost: 3 });
  expect((await api.must(409, 'POST', `${order.route}/receipts`, body)).detail).toContain('allowExcess');
  await api.create(`${order.route}/receipts`, { ...body, allowExcess: true });
  await api.create(`${order.route}/receipts`, { ...partOf(order, 1), allowExcess: true });
  await api.must(400, 'POST', `${order.route}/receipts`, { allowExcess: true });

  const received = await api.get(order.route);
  expect(received).toMatchObject({ status: 'received', lines: [{ quantity: 100, quantityReceived: 103 }] });
  await api.must(204, 'PATCH', order.route, received);
  expect(await values(product)).toEqual([308, 308]);
});

test.each([
  [
    'by value',
    [
      [10, 10],
      [10, 30],
    ],
    40,
    [110, 330],
  ],
  [
    'to the cent over many cheap units',
    [
      [100_000, 0.01],
      [1, 0],
    ],
    33.33,
    [1033.33, 0],
  ],
  [
    'by quantity over free goods',
    [
      [1, 0],
      [3, 0],
    ],
    8,
    [2, 6],
  ],
])('freight is spread %s', async (_how, terms, extraCost, expected) => {
  const [products, service] = [
    [await api.product(), await api.product()],
    await api.product({ trackInventory: false }),
  ];
  await receive([...terms.map((each, index) => [products[index], ...each]), [service, 1, 50]], { extraCost });
  expect(await Promise.all(products.map((product) => values(product)))).toEqual(
    expected.map((value) => [value, value]),
  );
});

test('goods go back to the supplier at the cost at which they came, and that can be undone', async () => {
  const [product, damaged] = [
    await api.product({ cost: 5, quantityInStock: 10 }),
    await location({ isSellable: false }),
  ];
  const order = await buy([[product, 10, 8]]);
  const receipt = await api.create(`${order.route}/receipts`, partOf(order, 7));
  await api.create(`${order.route}/receipts`, { extraCost: 3 });
  await transfer(product, 4, 1, damaged);
  expect(await refusal(`${order.route}/returns`, partOf(order, 11))).toBe('quantity_exceeded');
  expect(await refusal(`${order.route}/returns`, { ...partOf(order, 5), locationId: damaged })).toBe(
    'insufficient_stock',
  );

  const sent = await api.create(`${order.route}/returns`, { ...partOf(order, 4), locationId: damaged });
  expect(await values(product)).toEqual([98, 98]);
  expect(await api.get(order.route)).toMatchObject({
    status: 'received',
    lines: [{ quantityReceived: 10, quantityReturned: 4 }],
  });
  expect(await api.all(`${order.route}/returns`)).toEqual([sent]);
  const voidReceipt = `${order.route}/receipts/${receipt.id}/void`;
  expect(await refusal(voidReceipt)).toBe('receipt_returned');

  await api.must(200, 'POST', `${order.route}/returns/${sent.id}/void`);
  expect(await refusal(`${order.route}/returns/${sent.id}/void`)).toBe('already_voided');
  expect([(await api.reread(product)).quantityUnsellable, await values(product)]).toEqual([4, [133, 133]]);
  await api.must(200, 'POST', voidReceipt);
  expect([(await api.get(order.route)).status, await values(product)]).toEqual(['partially_received', [77, 77]]);
});

test('a receipt whose goods were sold, or whose product is gone, stays', async () => {
  const product = await api.product();
  const { order, voidRoute } = await receive([[product, 5, 1]]);
  await sell(product, 1);
  expect(await refusal(voidRoute)).toBe('insufficient_stock');
  await api.must(204, 'DELETE', `/api/products/${product.id}`);
  expect(await refusal(voidRoute)).toBe('product_deleted');
  expect(await api.all(`${order.route}/receipts`)).toMatchObject([{ voidedAt: null }]);
  await api.must(404, 'POST', voidRoute.replace(`/${order.id}/`, `/${(await buy([[await api.product(), 1, 1]])).id}/`));
});

test('goods whose location has been deleted are taken from the default one', async () => {
  const [product, locationId] = [await api.product(), await location()];
  const order = await buy([[product, 4, 1]], { locationId });
  await api.must(400, 'POST', `${order.route}/receipts`, {
    ...partOf(order, 99_999_999_999, { unitCost: 99_999_999_999 }),
    allowExcess: true,
  });
  const receipt = await api.create(`${order.route}/receipts`, partOf(order, 2));
  await api.create(`${order.route}/receipts`);
  await transfer(product, 4, locationId, 1);
  await api.must(204, 'DELETE', `/api/locations/${locationId}`);
  await api.create(`${order.route}/returns`, partOf(order, 1));
  await api.must(200, 'POST', `${order.route}/receipts/${receipt.id}/void`);
  expect([(await api.reread(product)).quantityInStock, (await api.get(order.route)).locationId]).toEqual([1, 1]);
});

test('the PDF names the supplier, the goods and the total', async () => {
  const order = await buy([[await api.product({ name: 'Rye flour' }), 3, 1.125]], {
    expectedAt: '2030-01-31',
    reference: 'PO-77',
  });
  const [text] = await textOf((await api.send('GET', `${order.route}/pdf`)).bytes);
  for (const part of [`Purchase order ${order.id}`, 'Mill', 'Rye flour', '1.125', '3.38 USD', '2030-01-31', 'PO-77'])
    expect(text).toContain(part);
});
