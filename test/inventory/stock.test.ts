import { useStore } from '../support/store.js';
import { tally, times } from '../support/wait.js';

const api = useStore();
const adjust = (product, quantity, rest = {}) =>
  api.send('POST', '/api/stock/adjustments', { productId: product.id, quantity, ...rest });

test('a stale count is refused, while an adjustment adds to what is there', async () => {
  const product = await api.product({ quantityInStock: 5 });
  const route = `/api/products/${product.id}`;
  const etag = (await api.send('GET', route)).headers.get('etag');
  await api.order([[product, 1]]);
  await api.must(412, 'PATCH', `${route}/stock`, { quantityInStock: 7 }, { 'if-match': etag });
  await adjust(product, 2);
  expect((await api.reread(product)).quantityAvailable).toBe(6);
});

test('movements carry their cost, balance and actor', async () => {
  const product = await api.product({ cost: 4 });
  const first = await adjust(product, 10);
  expect(await api.get(first.headers.get('location'))).toEqual(first.body);
  expect(first.body).toMatchObject({ unitCost: 4, onHandAfter: 10, kind: 'adjustment', locationId: 1 });
  await adjust(product, 10, { unitCost: 7 });
  expect((await adjust(product, -0.25)).body).toMatchObject({
    unitCost: 5.5,
    onHandAfter: 19.75,
    actor: expect.stringMatching(/^key:/),
  });
});

test('reserved stock cannot be adjusted away', async () => {
  const product = await api.product({ quantityInStock: 5 });
  await api.order([[product, 3]]);
  expect((await adjust(product, -3)).body.shortages).toEqual([
    { productId: product.id, sku: product.sku, locationId: 1, requested: 3, available: 2 },
  ]);
  await api.must(409, 'PATCH', `/api/products/${product.id}/stock`, { quantityInStock: 2 });
});

test('concurrent adjustments lose nothing', async () => {
  const product = await api.product();
  await Promise.all(times(40, () => adjust(product, 0.1)));
  expect(tally(await Promise.all(times(10, () => adjust(product, -1))))).toEqual({ 201: 4, 409: 6 });
  expect((await api.reread(product)).quantityInStock).toBe(0);
});

test('a balance cannot outgrow 15 digits', async () => {
  const product = await api.product({ quantityInStock: 99_999_999_999 });
  expect((await adjust(product, 1)).body.code).toBe('number_too_large');
});

test('orders take from locations by priority, and split where needed', async () => {
  const front = await api.create('/api/locations', { name: 'Front', priority: -1 });
  const product = await api.product({ quantityInStock: 10 });
  await api.must(204, 'PATCH', `/api/products/${product.id}/stock`, { quantityInStock: 3, locationId: front.id });
  await api.must(409, 'POST', '/api/orders', { locationId: front.id, lines: [{ productId: product.id, quantity: 4 }] });
  const order = await api.order([[product, 5]]);
  expect((await api.get(`/api/products/${product.id}/stock`)).locations).toEqual([
    { locationId: 1, onHand: 10, reserved: 2, available: 8 },
    { locationId: front.id, onHand: 3, reserved: 3, available: 0 },
  ]);
  await api.must(409, 'DELETE', `/api/locations/${front.id}`);
  await api.ship(order);
  const shipped = await api.all(`/api/stock/movements?productId=${product.id}&kind=shipment`);
  expect(shipped.map((each) => [each.locationId, each.quantity, each.causeId])).toEqual([
    [front.id, -3, order.id],
    [1, -2, order.id],
  ]);
  await api.must(204, 'DELETE', `/api/locations/${front.id}`);
  expect((await adjust(product, 1, { locationId: front.id })).status).toBe(422);
  await api.must(409, 'DELETE', '/api/locations/1');
  await api.must(409, 'POST', '/api/locations', { name: 'MAIN' });
});

test('the database itself refuses to rewrite the ledger or to oversell', async () => {
  await api.product({ quantityInStock: 1 });
  for (const statement of [
    'UPDATE stock_movements SET quantity = 9',
    'DELETE FROM stock_movements',
    'TRUNCATE stock_movements',
  ]) {
    await expect(api.sql(statement)).rejects.toThrow('append-only');
  }
  await expect(api.sql('UPDATE stock_levels SET reserved = on_hand + 1')).rejects.toThrow('never_oversold');
});

test('the audit finds a balance and a reservation that were tampered with', async () => {
  const { id } = await api.product({ quantityInStock: 5 });
  await api.sql('UPDATE stock_levels SET on_hand = 6, reserved = 1 WHERE product_id = $1', [id]);
  const audit = await api.get('/api/stock/audit');
  await api.sql('UPDATE stock_levels SET on_hand = 5, reserved = 0 WHERE product_id = $1', [id]);
  expect(audit).toEqual({
    ok: false,
    mismatches: [
      { productId: id, locationId: 1, figure: 'onHand', stored: 6, recomputed: 5 },
      { productId: id, locationId: 1, figure: 'reserved', stored: 1, recomputed: 0 },
    ],
  });
});
