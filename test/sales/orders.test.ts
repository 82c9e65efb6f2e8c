import { orderOf } from '../support/client.js';
import { useStore } from '../support/store.js';
import { sleep, tally, times } from '../support/wait.js';

const api = useStore();
const stocked = (quantityInStock, fields = {}) => api.product({ quantityInStock, ...fields });
const place = (...lines) => api.send('POST', '/api/orders', orderOf(...lines));

test('20 buyers and one unit make one order', async () => {
  const product = await stocked(1);
  expect(tally(await Promise.all(times(20, () => place([product, 1]))))).toEqual({ 201: 1, 409: 19 });
  expect((await api.get('/api/orders')).totalCount).toBe(1);
});

test('lines of one product are added up, and every short product is named', async () => {
  const [a, b, c] = [await stocked(5), await stocked(0), await stocked(9)];
  const { status, body } = await place([a, 3], [c, 1], [a, 3], [b, 1]);
  expect([status, body.code]).toEqual([409, 'insufficient_stock']);
  expect(body.shortages.map((each) => [each.productId, each.requested, each.available])).toEqual([
    [a.id, 6, 5],
    [b.id, 1, 0],
  ]);
  expect([(await api.reread(a)).quantityReserved, (await api.reread(c)).quantityReserved]).toEqual([0, 0]);
});

test('reservations add to what is already reserved', async () => {
  const product = await stocked(50);
  await api.order([[product, 20]]);
  await api.order([
    [product, 10],
    [product, 5],
  ]);
  expect((await api.reread(product)).quantityReserved).toBe(35);
});

test('reservations follow an edit, and a kept line keeps its price', async () => {
  const [a, b] = [await stocked(10, { price: 2 }), await stocked(10)];
  const order = await api.order([[a, 1]]);
  await api.must(204, 'PATCH', `/api/products/${a.id}`, { price: 50, sku: 'RENAMED' });
  await api.must(204, 'PATCH', `/api/orders/${order.id}`, order);
  await api.must(409, 'PATCH', `/api/orders/${order.id}`, orderOf([a, 11]));
  await api.must(204, 'PATCH', `/api/orders/${order.id}`, orderOf([a, 2], [b, 1]));
  expect(await api.get(`/api/orders/${order.id}`)).toMatchObject({
    total: 5,
    lines: [{ id: order.lines[0].id, sku: a.sku }, {}],
  });
  await api.ship(order);
  expect([(await api.reread(a)).quantityInStock, (await api.reread(b)).quantityInStock]).toEqual([8, 9]);
  await api.must(409, 'PATCH', `/api/orders/${order.id}`, { reference: 'late' });
});

test('an edit frees the stock of a line that it removes', async () => {
  const [a, b] = [await stocked(1), await stocked(1)];
  const order = await api.order([[a, 1]]);
  await api.must(204, 'PATCH', `/api/orders/${order.id}`, orderOf([b, 1]));
  expect([(await api.reread(a)).quantityAvailable, (await api.reread(b)).quantityAvailable]).toEqual([1, 0]);
});

test('cancelling frees what is unshipped, once', async () => {
  const product = await stocked(10);
  const order = await api.order([[product, 4]]);
  await api.ship(order, { lines: [{ lineId: order.lines[0].id, quantity: 1 }] });
  expect((await api.get(`/api/orders/${order.id}`)).status).toBe('partially_shipped');
  const cancelled = await api.must(200, 'POST', `/api/orders/${order.id}/cancel`);
  expect(await api.must(200, 'POST', `/api/orders/${order.id}/cancel`)).toEqual(cancelled);
  expect(await api.reread(product)).toMatchObject({ quantityInStock: 9, quantityReserved: 0 });
  await api.must(409, 'POST', `/api/orders/${order.id}/shipments`);
});

test('racing shipments ship once, and never more than ordered', async () => {
  const order = await api.order([[await stocked(10), 4]]);
  const route = `/api/orders/${order.id}/shipments`;
  await api.must(409, 'POST', route, { lines: times(2, () => ({ lineId: order.lines[0].id, quantity: 3 })) });
  await api.must(422, 'POST', route, { lines: [{ lineId: 999_999, quantity: 1 }] });
  const answers = await Promise.all(times(8, () => api.send('POST', route)));
  expect(tally(answers)).toEqual({ 201: 1, 409: 7 });
  const { body, headers } = answers.find(({ status }) => status === 201);
  expect(await api.get(headers.get('location'))).toEqual(body);
  await api.must(409, 'POST', `/api/orders/${order.id}/cancel`);
});

test('postage sells without stock, and an inactive product does not sell', async () => {
  const postage = await api.product({ trackInventory: false });
  await api.ship(await api.order([[postage, 3]]));
  expect(await api.reread(postage)).toMatchObject({ quantityInStock: 0, quantityReserved: 0 });
  expect((await place([await stocked(5, { isActive: false }), 1])).body.code).toBe('product_inactive');
});

test('unknown references are 422 and name their field', async () => {
  const { lines } = orderOf([await stocked(5), 1]);
  const bodies = {
    'lines[1].sku': { lines: [...lines, { sku: 'nope', quantity: 1 }] },
    'lines[0].productId': { lines: [{ productId: 99_999_999_999, quantity: 1 }] },
    customerId: { lines, customerId: 999 },
    locationId: { lines, locationId: 999 },
  };
  for (const [field, body] of Object.entries(bodies)) {
    expect((await api.must(422, 'POST', '/api/orders', body)).errors[0].field).toBe(field);
  }
});

test('an order may have 2,000 lines and no more', async () => {
  const product = await stocked(5000);
  const order = await api.order(times(2000, () => [product, 1]));
  expect((await api.ship(order)).lines).toHaveLength(2000);
  expect((await place(...times(2001, () => [product, 1]))).status).toBe(400);
});

test("orders are filtered, take their customer's address, and keep the customer from being deleted", async () => {
  const address = { line1: '1 Quay', city: 'Cork', country: 'IE' };
  const customer = await api.create('/api/customers', { name: 'Siobhán', address });
  const order = await api.order([[await stocked(1), 1]], {
    customerId: customer.id,
    orderedAt: '1996-07-04T23:30:00+01:00',
  });
  expect(order).toMatchObject({ shippingAddress: address, orderedAt: '1996-07-04T22:30:00.000Z' });
  expect(await api.all(`/api/orders?customerId=${customer.id}&status=confirmed&from=1996-07-04&to=1996-07-04`)).toEqual(
    [order],
  );
  expect(await api.all('/api/customers?name=SIOBHAN')).toEqual([customer]);
  await api.must(409, 'DELETE', `/api/customers/${customer.id}`);
});

test('an edit refuses a SKU that is not the product of its line', async () => {
  const order = await api.order([[await stocked(1), 1]]);
  await api.must(422, 'PATCH', `/api/orders/${order.id}`, { lines: [{ ...order.lines[0], sku: 'OTHER' }] });
});

describe('a change of customer', () => {
  const addressIn = (city) => ({ line1: '1', city, country: 'IE' });
  const customerIn = async (city) => (await api.create('/api/customers', { name: city, address: addressIn(city) })).id;

  test.each([
    ["the customer's address", undefined, undefined, 'Sligo'],
    ['the address of a customer who has moved', undefined, addressIn('Kerry'), 'Sligo'],
    ['an address that the customer has saved again', addressIn('Cork'), { ...addressIn('Cork'), line2: null }, 'Sligo'],
    ['an address of its own', addressIn('Mayo'), undefined, 'Mayo'],
  ])('on an order with %s', async (_what, shippingAddress, address, expected) => {
    const customerId = await customerIn('Cork');
    const order = await api.order([[await stocked(1), 1]], { customerId, shippingAddress });
    await api.must(204, 'PATCH', `/api/customers/${customerId}`, { address });
    await api.must(204, 'PATCH', `/api/orders/${order.id}`, order);
    await api.must(204, 'PATCH', `/api/orders/${order.id}`, { customerId: await customerIn('Sligo') });
    expect((await api.get(`/api/orders/${order.id}`)).shippingAddress.city).toBe(expected);
  });

  test('that is run again keeps an address which was saved between its two tries', async () => {
    const product = await stocked(2);
    const order = await api.order([[product, 1]], { customerId: await customerIn('Cork') });
    const route = `/api/orders/${order.id}`;
    const body = { customerId: await customerIn('Sligo'), ...orderOf([product, 2]) };
    const release = await api.hold(`SELECT FROM products WHERE id = ${product.id} FOR UPDATE`);
    const slow = api.must(204, 'PATCH', route, body);
    await api.untilBlocked(1);
    // It gets the order's lock when the first try gives up waiting for the product.
    await api.must(204, 'PATCH', route, { shippingAddress: addressIn('Mayo') });
    await release();
    await slow;
    expect(await api.get(route)).toMatchObject({ customerId: body.customerId, shippingAddress: { city: 'Mayo' } });
  });
});

test('an order that waits for its product sees that it was deactivated meanwhile', async () => {
  const product = await stocked(1);
  const release = await api.hold(`UPDATE products SET is_active = false WHERE id = ${product.id}`);
  const answer = place([product, 1]);
  await api.untilBlocked(1);
  await release('COMMIT');
  expect((await answer).body.code).toBe('product_inactive');
});

test('an order that waits long for its location is placed all the same', async () => {
  const { id: locationId } = await api.create('/api/locations', { name: 'Slow' });
  const body = { ...orderOf([await api.product({ trackInventory: false }), 1]), locationId };
  const release = await api.hold(`SELECT FROM locations WHERE id = ${locationId} FOR UPDATE`);
  const answers = Promise.all(times(8, () => api.send('POST', '/api/orders', body)));
  // Longer than a transaction's first wait, after which only four at a time wait on.
  await sleep(600);
  await api.untilBlocked(4);
  await release();
  expect(tally(await answers)).toEqual({ 201: 8 });
});
