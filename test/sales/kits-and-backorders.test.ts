import { orderOf } from '../support/client.js';
import { lots, stockOf } from '../support/stock.js';
import { startStore, useStore } from '../support/store.js';
import { until } from '../support/wait.js';

const api = useStore();
const { adjust, location, lot, lotsOf, receive, refusal, sell, setStock, transfer, withLots } = stockOf(api);
const kitOf = (parts, fields = {}) =>
  api.product({ components: parts.map(([{ id }, quantity]) => ({ productId: id, quantity })), ...fields });
const availableOf = async (product, server = api) => (await server.reread(product)).quantityAvailable;
const waitingOf = async ({ id }) => (await api.get(`/api/orders/${id}`)).lines[0].quantityBackordered;
const part = (order, quantity, named = undefined) => ({
  lines: [{ lineId: order.lines[0].id, quantity, lots: named }],
});
let other;
beforeAll(async () => void (other = await startStore({ DATABASE_URL: api.databaseUrl })));

describe('a kit', () => {
  test('is as available as its components, on cached reads of every process, whatever changes them', async () => {
    const [a, b, room] = [
      await api.product({ quantityInStock: 7 }),
      await api.product({ quantityInStock: 9 }),
      await location(),
    ];
    const kit = await kitOf([
      [a, 2],
      [b, 1],
    ]);
    expect(kit).toMatchObject({ quantityInStock: 3, quantityAvailable: 3 });
    const cursor = await api.cursorOfNow();
    for (const [change, expected] of [
      [() => api.order([[a, 2]]), 2],
      [() => api.must(200, 'POST', '/api/products/import', `sku,qty\n${a.sku},12`), 5],
      [
        () =>
          transfer(b, 5, 1, room).then(() => api.must(204, 'PATCH', `/api/locations/${room}`, { isSellable: false })),
        4,
      ],
      [() => api.must(204, 'PATCH', `/api/products/${b.id}`, { trackInventory: false }), 5],
    ]) {
      await Promise.all([api.reread(kit), other.reread(kit)]);
      await change();
      expect(await availableOf(kit)).toBe(expected);
      await until(async () => (await availableOf(kit, other)) === expected);
    }
    expect((await api.events(cursor)).filter(({ data }) => data.productId === kit.id).at(-1).data).toMatchObject({
      quantityInStock: 6,
      quantityAvailable: 5,
    });
    expect(await api.all(`/api/products/low-stock?sku=${kit.sku}`)).toEqual([]);
  });

  test("ships and takes back its components as they were on the order's day, at their cost", async () => {
    const [a, b] = [
      await withLots(lots(['L1', 4], ['L2', 4]), { cost: 3 }),
      await api.product({ quantityInStock: 5, cost: 1 }),
    ];
    const kit = await kitOf(
      [
        [a, 2],
        [b, 1],
      ],
      { price: 20 },
    );
    const order = await api.order([[kit, 2]]);
    await api.must(204, 'PATCH', `/api/products/${kit.id}`, { components: [{ productId: a.id, quantity: 1 }] });
    await api.must(204, 'PATCH', `/api/orders/${order.id}`, orderOf([kit, 3]));
    expect(await refusal(`/api/products/${b.id}`, undefined, 'DELETE')).toBe('product_in_use');

    await api.must(200, 'POST', `/api/orders/${order.id}/shipments/${(await api.ship(order)).id}/void`);
    const shipment = await api.ship(order, part(order, 3, lots(['L2', 4], ['L1', 2])));
    expect(shipment.lines[0].sources.map(({ productId, lotCode, quantity }) => [productId, lotCode, quantity])).toEqual(
      [
        [a.id, 'L2', 4],
        [a.id, 'L1', 2],
        [b.id, null, 3],
      ],
    );
    await api.create(`/api/orders/${order.id}/returns`, part(order, 1));
    expect([await lotsOf(a), await availableOf(b)]).toEqual([{ L1: 4 }, 3]);
    expect(
      (await api.all('/api/reports/sales?groupBy=product')).find(({ productId }) => productId === kit.id),
    ).toMatchObject({ units: 2, revenue: 40, cost: 14 });
    expect((await api.get(`/api/lots/${(await lot(a, 'L2')).id}/trace`)).shipments).toMatchObject([
      { orderId: order.id, quantity: 4 },
    ]);
  });

  test('has no stock of its own, holds no kit, and keeps its components from being deleted', async () => {
    const [a, stocked] = [await api.product({ quantityInStock: 24 }), await api.product({ quantityInStock: 1 })];
    const kit = await kitOf([[a, 12]]);
    const made = (product, quantity = 1) => ({ components: [{ productId: product.id, quantity }] });
    const route = ({ id }) => `/api/products/${id}`;
    for (const [status, code, method, path, body] of [
      [422, 'nested_kit', 'POST', '/api/products', { name: 'A', price: 1, ...made(kit) }],
      [422, 'nested_kit', 'PATCH', route(kit), made(kit)],
      [422, 'unknown_reference', 'PATCH', route(kit), made({ id: 999_999 })],
      [400, 'invalid_input', 'PATCH', route(kit), { tracking: 'lot' }],
      [409, 'product_has_stock', 'PATCH', route(stocked), made(a)],
      [409, 'product_in_use', 'DELETE', route(a)],
      [409, 'product_is_kit', 'POST', '/api/stock/adjustments', { productId: kit.id, quantity: 1 }],
      [409, 'product_is_kit', 'PATCH', `${route(kit)}/stock`, { quantityInStock: 0 }],
      [422, 'quantity_step', 'POST', '/api/orders', orderOf([kit, 0.5])],
    ])
      expect([path, (await api.must(status, method, path, body)).code]).toEqual([path, code]);

    await api.order([[kit, 1]]).then(({ id }) => api.must(200, 'POST', `/api/orders/${id}/cancel`));
    await api.must(204, 'PUT', route(kit), await api.reread(kit));
    await setStock(a, 0);
    expect((await api.must(422, 'PATCH', route(a), made(stocked))).code).toBe('nested_kit');
    for (const product of [kit, a]) await api.must(204, 'DELETE', route(product));
  });

  test('and its parts race for the last units on two processes', async () => {
    const [a, b] = [await api.product({ quantityInStock: 11 }), await api.product({ quantityInStock: 6 })];
    const [kit, pair] = [
      await kitOf([
        [a, 2],
        [b, 1],
      ]),
      await kitOf([
        [b, 2],
        [a, 1],
      ]),
    ];
    const wanted = Array.from({ length: 32 }, (_, index) => [kit, a, pair, b][(index >> 1) % 4]);
    const answers = await Promise.all(
      wanted.map((product, index) => [api, other][index % 2].send('POST', '/api/orders', orderOf([product, 1]))),
    );
    const sold = (product) => wanted.filter((each, index) => each === product && answers[index].status === 201).length;
    expect(answers.filter(({ status }) => status !== 201 && status !== 409)).toEqual([]);
    const reserved = await api.sql(
      `SELECT quantity_reserved::int AS n FROM products WHERE id IN (${a.id}, ${b.id}) ORDER BY id`,
    );
    expect(reserved.map(({ n }) => n)).toEqual([
      2 * sold(kit) + sold(pair) + sold(a),
      sold(kit) + 2 * sold(pair) + sold(b),
    ]);
    expect(reserved[1].n).toBe(6);
  });
});

describe('a backorder', () => {
  test('is filled oldest first, with an event, and shows in the reorder report', async () => {
    const supplierId = (await api.create('/api/suppliers', { name: 'Mill' })).id;
    const product = await api.product({ quantityInStock: 2, allowBackorder: true, supplierId });
    const [first, second] = [await api.order([[product, 5]]), await api.order([[product, 4]])];
    expect([first, second].map(({ lines }) => lines[0].quantityBackordered)).toEqual([3, 4]);
    expect(await refusal(`/api/orders/${second.id}/shipments`)).toBe('nothing_reserved');
    expect(await refusal(`/api/orders/${first.id}/shipments`, part(first, 3))).toBe('quantity_exceeded');
    expect((await api.all(`/api/reports/reorder?supplierId=${supplierId}&coverDays=0`))[0].lines).toMatchObject([
      { quantityBackordered: 7, quantity: 8 },
    ]);

    const cursor = await api.cursorOfNow();
    await receive([[product, 4, 1]]);
    expect([await waitingOf(first), await waitingOf(second)]).toEqual([0, 3]);
    expect(
      (await api.events(cursor)).filter(({ type }) => type === 'order.backorder_filled').map(({ data }) => data),
    ).toMatchObject([
      { id: first.id, quantity: 3, quantityWaiting: 0 },
      { id: second.id, quantity: 1, quantityWaiting: 3 },
    ]);
    expect((await api.ship(second)).lines).toMatchObject([{ quantity: 1 }]);
    expect(await api.all(`/api/orders?isBackordered=true&productId=${product.id}`)).toMatchObject([
      { id: second.id, status: 'partially_shipped' },
    ]);
  });

  test.each([
    ['an adjustment', (product) => adjust(product, 1, { lots: lots(['N']) })],
    ['an import', ({ sku }) => api.must(200, 'POST', '/api/products/import', `sku,lot,qty\n${sku},N,1`)],
    ['a cancellation', (_product, { holder }) => api.must(200, 'POST', `/api/orders/${holder.id}/cancel`)],
    ['an edit', (product, { holder }) => api.must(204, 'PATCH', `/api/orders/${holder.id}`, orderOf([product, 1]))],
    ['a return', (_product, { sale }) => api.create(`/api/orders/${sale.order.id}/returns`, part(sale.order, 1))],
    ['a transfer', (product, { room }) => transfer(product, 1, room, 1)],
    [
      'a location that becomes sellable',
      (_product, { room }) => api.must(204, 'PATCH', `/api/locations/${room}`, { isSellable: true }),
    ],
    ['a lot that is unblocked', (_product, { blocked }) => api.must(204, 'PATCH', blocked, { isBlocked: false })],
  ])('gets what %s makes available', async (_what, free) => {
    const [product, room] = [
      await withLots(lots(['A', 3], ['B']), { allowBackorder: true }),
      await location({ isSellable: false }),
    ];
    await adjust(product, 1, { locationId: room, lots: lots(['C']) });
    const blocked = `/api/lots/${(await lot(product, 'B')).id}`;
    await api.must(204, 'PATCH', blocked, { isBlocked: true });
    const [sale, holder, waiting] = [
      await sell(product, 1),
      await api.order([[product, 2]]),
      await api.order([[product, 1]]),
    ];
    expect(await waitingOf(waiting)).toBe(1);
    await free(product, { sale, holder, room, blocked });
    expect(await waitingOf(waiting)).toBe(0);
  });

  test('of a plain product is filled by an import, and of an order for one location only there', async () => {
    const [product, room] = [await api.product({ allowBackorder: true }), await location()];
    const [bound, free] = [await api.order([[product, 2]], { locationId: room }), await api.order([[product, 2]])];
    await api.must(200, 'POST', '/api/products/import', `sku,qty\n${product.sku},3`);
    expect([await waitingOf(bound), await waitingOf(free), await availableOf(product)]).toEqual([2, 0, 1]);
    await transfer(product, 1, 1, room);
    expect(await waitingOf(bound)).toBe(1);
  });

  test('of a kit waits for its last component', async () => {
    const [a, b] = [await api.product({ quantityInStock: 3 }), await api.product({ quantityInStock: 9 })];
    const order = await api.order([
      [
        await kitOf(
          [
            [a, 2],
            [b, 1],
          ],
          { allowBackorder: true },
        ),
        3,
      ],
    ]);
    expect([await waitingOf(order), (await api.ship(order)).lines[0].quantity]).toEqual([2, 1]);
    await adjust(a, 2);
    await api.must(409, 'POST', '/api/orders', orderOf([a, 1]));
    expect(await waitingOf(order)).toBe(1);
  });

  test('comes before every new order, in a race on two processes', async () => {
    const product = await api.product({ allowBackorder: true });
    const first = await api.order([[product, 6]]);
    // Held back until several are under way, so that they do race.
    const release = await api.hold(`SELECT FROM products WHERE id = ${product.id} FOR NO KEY UPDATE`);
    const racing = Promise.all(
      Array.from({ length: 16 }, (_, index) => {
        const server = [api, other][index % 2];
        return index % 4 < 2 ? server.order([[product, 1]]) : stockOf(server).adjust(product, 1);
      }),
    );
    await until(async () => (await api.blocked()).length >= 4);
    await release();
    await racing;
    const lines = (await api.all(`/api/orders?productId=${product.id}`)).map((order) => order.lines[0]);
    expect([await waitingOf(first), lines.filter(({ quantityBackordered }) => quantityBackordered > 0).length]).toEqual(
      [0, 6],
    );
  });
});

test('an order is among those to ship once some of it is there', async () => {
  const product = await api.product({ allowBackorder: true });
  const order = await api.order([[product, 2]]);
  const listed = async (toShip) => (await api.all(`/api/orders?productId=${product.id}&toShip=${toShip}`)).length;
  expect([await listed(true), await listed(false)]).toEqual([0, 1]);
  await api.create('/api/stock/adjustments', { productId: product.id, quantity: 1 });
  expect([await listed(true), await listed(false)]).toEqual([1, 0]);
  await api.ship(order);
  expect(await listed(true)).toBe(0);
});
