import { orderOf } from '../support/client.js';
import { stockOf } from '../support/stock.js';
import { useStore } from '../support/store.js';

const api = useStore();
const { adjust, buy, location, now, refusal, sell, transfer, values } = stockOf(api);
const setSellable = (id, isSellable, status = 204) => api.must(status, 'PATCH', `/api/locations/${id}`, { isSellable });

describe('a location that is not sellable', () => {
  test('keeps its stock valued and unavailable', async () => {
    const [product, damaged] = [
      await api.product({ quantityInStock: 5, cost: 2, reorderLevel: 1 }),
      await location({ isSellable: false }),
    ];
    const cursor = await api.cursorOfNow();
    await transfer(product, 4, 1, damaged);

    expect((await api.must(409, 'POST', '/api/orders', orderOf([product, 3]))).shortages).toMatchObject([
      { available: 1 },
    ]);
    await api.must(409, 'POST', '/api/orders', { ...orderOf([product, 1]), locationId: damaged });
    const read = await api.reread(product);
    expect(read).toMatchObject({ quantityInStock: 5, quantityAvailable: 1, quantityUnsellable: 4 });
    expect(await values(product)).toEqual([10, 10]);
    expect((await api.events(cursor)).map(({ type }) => type)).toContain('stock.low');
    expect(await api.all(`/api/products/low-stock?sku=${product.sku}`)).toHaveLength(1);

    const exported = (await api.send('GET', `/api/products/stream?format=csv&sku=${product.sku}`)).text;
    await sell(product, 1);
    for (const body of [read, { ...read, quantityUnsellable: undefined }])
      await api.must(204, 'PUT', `/api/products/${product.id}`, body);
    await api.must(200, 'POST', '/api/products/import', exported);
    await api.must(204, 'PUT', `/api/locations/${damaged}`, { name: 'Damaged' });
    await adjust(product, -1, { locationId: damaged });
    expect(await api.reread(product)).toMatchObject({
      quantityInStock: 3,
      quantityAvailable: 0,
      quantityUnsellable: 3,
    });
  });

  test('takes an import', async () => {
    const quarantine = await location({ isSellable: false });
    for (const quantity of [6, 4]) {
      await api.must(
        200,
        'POST',
        `/api/products/import?locationId=${quarantine}`,
        `sku,name,price,qty\nHELD,A,1,${quantity}`,
      );
      expect(await api.all('/api/products?sku=HELD')).toMatchObject([
        { quantityAvailable: 0, quantityUnsellable: quantity },
      ]);
    }
  });

  test('hands its reservations to other locations, or names the orders that stand in the way', async () => {
    const [product, room] = [await api.product({ quantityInStock: 2 }), await location({ priority: -1 })];
    await adjust(product, 5, { locationId: room });
    const order = await api.order([[product, 3]]);
    const bound = await api.order([[product, 1]], { locationId: room });
    expect(await setSellable(room, false, 409)).toMatchObject({
      code: 'location_reserved',
      detail: expect.stringMatching(`order ${order.id} .*order ${bound.id} `),
    });
    expect((await api.get(`/api/locations/${room}`)).isSellable).toBe(true);

    await api.must(200, 'POST', `/api/orders/${bound.id}/cancel`);
    await adjust(product, 1);
    await api.reread(product);
    await setSellable(room, false);
    expect(await api.reread(product)).toMatchObject({
      quantityReserved: 3,
      quantityAvailable: 0,
      quantityUnsellable: 5,
    });
    expect((await api.ship(order)).lines[0].sources).toEqual(
      [{ locationId: 1, lotCode: null, quantity: 3 }].map(expect.objectContaining),
    );
    await setSellable(room, true);
    expect(await api.reread(product)).toMatchObject({ quantityAvailable: 5, quantityUnsellable: 0 });
  });

  test('counts stock that is on its way there while it changes', async () => {
    const [product, room] = [await api.product(), await location()];
    const release = await api.hold('LOCK TABLE stock_movements');
    const arriving = adjust(product, 3, { locationId: room });
    await api.untilBlocked(1);
    const changing = setSellable(room, false);
    await Promise.race([changing, api.untilBlocked(2)]);
    await release();
    await Promise.all([arriving, changing]);
    expect((await api.reread(product)).quantityUnsellable).toBe(3);
  });
});

test('levels say what lies where, and the values of the locations add up', async () => {
  const [first, second] = [
    await api.product({ quantityInStock: 3, cost: 0.3333 }),
    await api.product({ quantityInStock: 1 }),
  ];
  const rooms = [await location(), await location({ isSellable: false })];
  const before = await now();
  for (const room of rooms) await transfer(first, 1, 1, room);
  await transfer(second, 1, 1, rooms[0]);

  expect(await api.all(`/api/stock/levels?productId=${first.id}&pageSize=1`)).toMatchObject([
    { locationId: 1, onHand: 1, available: 1, sku: first.sku },
    { locationId: rooms[0], onHand: 1, available: 1 },
    { locationId: rooms[1], onHand: 1, available: 0 },
  ]);
  expect(await api.all(`/api/stock/levels?locationId=${rooms[0]}&pageSize=1`)).toMatchObject([
    { productId: first.id },
    { productId: second.id },
  ]);
  expect(await Promise.all([1, ...rooms].map(async (id) => (await values(first, `&locationId=${id}`))[0]))).toEqual([
    0.33, 0.34, 0.33,
  ]);
  expect(await values(first, `&locationId=1&asOf=${before}`)).toEqual([1, 1]);
  expect(await api.all(`/api/reports/valuation?locationId=${rooms[1]}`)).toEqual([
    { productId: first.id, sku: first.sku, quantity: 1, value: 0.33 },
  ]);
});

test("a location's reorder level counts where the lists are asked for that location", async () => {
  const supplierId = (await api.create('/api/suppliers', { name: 'Mill' })).id;
  const [product, shop] = [await api.product({ quantityInStock: 100, supplierId, cost: 1 }), await location()];
  const route = `/api/products/${product.id}/stock`;
  await transfer(product, 9, 1, shop);
  await sell(product, 6, { locationId: shop });
  await sell(product, 30);
  expect(await api.all(`/api/products/low-stock?locationId=${shop}`)).toEqual([]);

  await api.must(400, 'PATCH', route, { reorderLevel: 5 });
  await api.must(400, 'PATCH', route, { locationId: shop });
  await api.must(204, 'PATCH', route, { locationId: shop, reorderLevel: 5 });
  await buy([[product, 1, 1]], { locationId: shop });
  await buy([[product, 50, 1]]);
  expect(await api.all(`/api/products/low-stock?locationId=${shop}`)).toMatchObject([{ id: product.id }]);
  expect(await api.all(`/api/products/low-stock?sku=${product.sku}`)).toEqual([]);
  expect(await api.all(`/api/reports/reorder?supplierId=${supplierId}`)).toEqual([]);

  const [item] = await api.all(`/api/reports/reorder?locationId=${shop}`);
  expect(item.lines).toMatchObject([
    { quantityAvailable: 3, onOrder: 1, reorderLevel: 5, salesPerDay: 0.2, quantity: 8 },
  ]);
  expect((await api.create('/api/purchase-orders', item)).locationId).toBe(shop);
  expect(await refusal(`/api/locations/${shop}`, undefined, 'DELETE')).toBe('location_in_use');
});
