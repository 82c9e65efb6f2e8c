import fc from 'fast-check';
import { ShopModel } from '../support/shop-model.js';
import { startStore, useStore } from '../support/store.js';

const api = useStore();
// Prices in ten-thousandths, costs in cents.
const CATALOGUE = [
  { price: 33_333, taxPercent: 19, cost: 101 },
  { price: 199_950, taxPercent: 7, cost: null },
];
const cents = (amount) => Math.round(amount * 100);
const pick = (list, index) => list.at(-1 - (index % Math.min(3, list.length)));
let locationIds, supplierId;

beforeAll(async () => {
  supplierId = (await api.create('/api/suppliers', { name: 'Supplier' })).id;
});

/** Sends a request, and expects it to be accepted exactly if the model did. */
async function both(isAccepted, method, route, body = undefined) {
  const answer = await api.send(method, route, body);
  expect([method, route, answer.status < 300 ? 'accepted' : answer.status]).toEqual([
    method,
    route,
    isAccepted ? 'accepted' : 409,
  ]);
  return isAccepted && (answer.body ?? true);
}

/** Gives the newest of a list the id under which it was created. */
const named = (list, created) => created && Object.assign(list.at(-1), { id: created.id });

const bodyOf = (wanted) => ({ lines: wanted.map(([{ id }, quantity]) => ({ productId: id, quantity })) });
const partOf = async ({ id }, { product }, quantity) => ({
  lines: [
    {
      lineId: (await api.get(`/api/orders/${id}`)).lines.find(({ productId }) => productId === product.id).id,
      quantity,
    },
  ],
});

const OPERATIONS = {
  async adjust(model, { product, location, quantity, cost, flag }) {
    const change = flag ? -quantity : quantity * 2;
    const body = { productId: product.id, locationId: locationIds[location], quantity: change, unitCost: cost / 100 };
    return named(
      model.adjustments,
      await both(model.adjust(product, location, change, cost), 'POST', '/api/stock/adjustments', body),
    );
  },
  revalue: async (model, { product, cost }) =>
    named(
      model.adjustments,
      await both(model.revalue(product, cost), 'POST', '/api/stock/revaluations', {
        productId: product.id,
        unitCost: cost / 100,
      }),
    ),
  reverse(model, { index }) {
    const entry = pick(model.adjustments, index);
    return entry && both(model.undo([entry]), 'POST', `/api/stock/movements/${entry.id}/reverse`);
  },
  setSellable: (model, { index }) =>
    both(model.setSellable(index > 3), 'PATCH', `/api/locations/${locationIds[1]}`, { isSellable: index > 3 }),
  setStock(model, { product, location, quantity, flag }) {
    const isAccepted = model.setStock(product, location, quantity * 3);
    const locationId = locationIds[location];
    if (!flag || !isAccepted)
      return both(isAccepted, 'PATCH', `/api/products/${product.id}/stock`, {
        quantityInStock: quantity * 3,
        locationId,
      });
    return both(
      true,
      'POST',
      `/api/products/import?locationId=${locationId}`,
      `sku,qty\n${product.sku},${quantity * 3}`,
    );
  },
  transfer(model, { product, location, quantity }) {
    const body = {
      fromLocationId: locationIds[location],
      toLocationId: locationIds[1 - location],
      ...bodyOf([[product, quantity]]),
    };
    return both(model.transfer(product, location, quantity), 'POST', '/api/stock/transfers', body);
  },
  async place(model, { wanted, cost }) {
    const isHeld = cost % 5 === 0;
    const order = await both(model.place(wanted, isHeld), 'POST', '/api/orders', {
      ...bodyOf(wanted),
      customerId: model.customerId,
      holdSeconds: isHeld ? 3600 : undefined,
    });
    if (order) model.orders.at(-1).id = order.id;
    return order;
  },
  edit: (model, { order, wanted }) =>
    order && both(model.edit(order, wanted), 'PATCH', `/api/orders/${order.id}`, bodyOf(wanted)),
  confirm: (model, { order }) => order && both(model.confirm(order), 'POST', `/api/orders/${order.id}/confirm`),
  cancel: (model, { order }) => order && both(model.cancel(order), 'POST', `/api/orders/${order.id}/cancel`),
  ship: async (model, { order, line, quantity }) =>
    order &&
    named(
      model.shipments,
      await both(
        model.ship(order, line, quantity),
        'POST',
        `/api/orders/${order.id}/shipments`,
        await partOf(order, line, quantity),
      ),
    ),
  voidShipment(model, { index }) {
    const shipment = pick(model.shipments, index);
    return (
      shipment &&
      both(model.voidShipment(shipment), 'POST', `/api/orders/${shipment.order.id}/shipments/${shipment.id}/void`)
    );
  },
  async giveBack(model, { order, line, location, cost }) {
    const [quantity, restock] = [1 + location, cost % 4 > 0];
    return (
      order &&
      both(model.giveBack(order, line, quantity, restock), 'POST', `/api/orders/${order.id}/returns`, {
        ...(await partOf(order, line, quantity)),
        restock,
      })
    );
  },
  async pay(model, { index, cost }) {
    const invoice = pick(model.invoices, index);
    const { id } =
      (await api.all(`/api/invoices?customerId=${model.customerId}`))[model.invoices.indexOf(invoice)] ?? {};
    return invoice && both(model.pay(invoice, cost), 'POST', `/api/invoices/${id}/payments`, { amount: cost / 100 });
  },
  async buy(model, { product, location, quantity, cost }) {
    const lines = [{ productId: product.id, quantity: quantity * 2, unitCost: cost / 100 }];
    const order = await api.create('/api/purchase-orders', { supplierId, locationId: locationIds[location], lines });
    return model.purchases.push({
      id: order.id,
      lineId: order.lines[0].id,
      product,
      location,
      cost,
      quantity: quantity * 2,
      received: 0,
    });
  },
  async receive(model, { purchase, quantity, index, flag }) {
    if (!purchase) return false;
    const body = { lines: [{ lineId: purchase.lineId, quantity }], extraCost: index / 100, allowExcess: flag };
    return named(
      model.receipts,
      await both(
        model.receive(purchase, quantity, index, flag),
        'POST',
        `/api/purchase-orders/${purchase.id}/receipts`,
        body,
      ),
    );
  },
  voidReceipt(model, { index }) {
    const receipt = pick(model.receipts, index);
    return (
      receipt &&
      both(
        model.voidReceipt(receipt),
        'POST',
        `/api/purchase-orders/${receipt.purchase.id}/receipts/${receipt.id}/void`,
      )
    );
  },
  sendBack: (model, { purchase }) =>
    purchase &&
    both(model.sendBack(purchase), 'POST', `/api/purchase-orders/${purchase.id}/returns`, {
      lines: [{ lineId: purchase.lineId, quantity: 1 }],
    }),
  editPurchase: (model, { purchase, quantity }) =>
    purchase &&
    both(
      model.editPurchase(purchase, quantity),
      'PATCH',
      `/api/purchase-orders/${purchase.id}`,
      bodyOf([[purchase.product, quantity]]),
    ),
  async cancelPurchase(_model, { purchase }) {
    if (!purchase || purchase.received >= purchase.quantity) return false;
    purchase.isCancelled = true;
    return both(true, 'POST', `/api/purchase-orders/${purchase.id}/cancel`);
  },
  async count(model, { product, location, quantity }) {
    const { id } = await api.create('/api/stocktakes', { locationId: locationIds[location] });
    const counted = await both(
      model.count(product, location, quantity * 2),
      'POST',
      `/api/stocktakes/${id}/counts`,
      bodyOf([[product, quantity * 2]]),
    );
    if (counted) model.counts.at(-1).id = id;
    return counted;
  },
  complete: (model, { count }) => count && both(model.complete(count), 'POST', `/api/stocktakes/${count.id}/complete`),
};

const step = fc.record({
  name: fc.constantFrom(
    ...Object.keys(OPERATIONS),
    'adjust',
    'place',
    'place',
    'ship',
    'ship',
    'ship',
    'giveBack',
    'giveBack',
    'receive',
    'receive',
    'buy',
    'voidShipment',
    'edit',
  ),
  index: fc.nat(11),
  location: fc.nat(1),
  quantity: fc.integer({ min: 1, max: 3 }),
  cost: fc.integer({ min: 1, max: 999 }),
  flag: fc.boolean(),
});

async function expectAgreement(model) {
  for (const product of model.products) {
    const { locations } = await api.get(`/api/products/${product.id}/stock`);
    const levels = locationIds.map((id) => locations.find(({ locationId }) => locationId === id));
    expect(levels.map((level) => [level?.onHand ?? 0, level?.reserved ?? 0])).toEqual(
      [0, 1].map((at) => [product.onHand[at], model.reserved(product, at)]),
    );
    const valueBy = async (method) =>
      cents((await api.get(`/api/reports/valuation?method=${method}&productId=${product.id}`)).totalValue);
    expect([await valueBy('fifo'), await valueBy('average')]).toEqual(model.values(product));
  }
  const own = (route) => api.all(`${route}?customerId=${model.customerId}`);
  expect((await own('/api/orders')).map(({ status }) => status)).toEqual(model.orders.map(({ status }) => status));
  expect((await own('/api/invoices')).map(({ total, amountDue }) => [cents(total), cents(amountDue)])).toEqual(
    model.invoices.map(({ total, due }) => [total, due]),
  );
  expect((await own('/api/credit-notes')).map(({ total }) => cents(total))).toEqual(model.creditNotes);
}

async function newModel() {
  locationIds = [1, (await api.create('/api/locations', { name: crypto.randomUUID() })).id];
  const model = Object.assign(new ShopModel(CATALOGUE), {
    customerId: (await api.create('/api/customers', { name: 'Model' })).id,
  });
  for (const product of model.products) {
    const { id, sku } = await api.product({
      price: product.price / 1e4,
      taxRate: product.taxPercent / 100,
      cost: product.cost && product.cost / 100,
      quantityInStock: 5,
    });
    model.setStock(Object.assign(product, { id, sku }), 0, 5);
  }
  return model;
}

test('random sequences of every operation leave the API and a naive model in agreement', async () => {
  const accepted = new Set();
  const property = fc.asyncProperty(fc.array(step, { minLength: 80, maxLength: 100 }), async (steps) => {
    const model = await newModel();
    for (const [position, { name, index, ...drawn }] of steps.entries()) {
      const [product, other] = index % 2 ? model.products : model.products.toReversed();
      const order = pick(model.orders, index);
      const wanted = [[product, drawn.quantity + 2], ...(drawn.flag ? [[other, 3]] : [])];
      const chosen = {
        product,
        wanted,
        order,
        line: order && pick(order.lines, drawn.cost),
        purchase: pick(model.purchases, index),
        count: pick(model.counts, index),
      };
      if (await OPERATIONS[name](model, { index, ...drawn, ...chosen })) accepted.add(name);
      if (position % 20 === 19) await expectAgreement(model);
    }
    await expectAgreement(model);
  });
  await fc.assert(property, { seed: 6, numRuns: 15, endOnFailure: true });
  expect([...accepted].sort()).toEqual(Object.keys(OPERATIONS).sort());
});

test('corrections that race across two processes end as the model does, in the order of the ledger', async () => {
  const servers = [api, await startStore({ DATABASE_URL: api.databaseUrl })];
  for (let round = 0; round < 8; round++) {
    const model = await newModel();
    const product = model.products[round % 2];
    const drawn = { product, location: 0, quantity: 2, index: 0, flag: false };
    await OPERATIONS.buy(model, { ...drawn, cost: 700 });
    const [purchase] = model.purchases;
    await OPERATIONS.receive(model, { ...drawn, purchase });
    await OPERATIONS.adjust(model, { ...drawn, cost: 333 });
    await OPERATIONS.place(model, { wanted: [[product, 4]], cost: 1 });
    const [order] = model.orders;
    await OPERATIONS.ship(model, { order, line: order.lines[0], quantity: 3 });

    const [[receipt], [adjustment], [shipment]] = [model.receipts, model.adjustments, model.shipments];
    const buying = `/api/purchase-orders/${purchase.id}`;
    // Each has its route and body, and what the model does if it was accepted.
    const racers = [
      [`${buying}/receipts/${receipt.id}/void`, {}, () => model.voidReceipt(receipt)],
      [`${buying}/returns`, { lines: [{ lineId: purchase.lineId, quantity: 1 }] }, () => model.sendBack(purchase)],
      [`/api/stock/movements/${adjustment.id}/reverse`, {}, () => model.undo([adjustment])],
      [`/api/orders/${order.id}/shipments/${shipment.id}/void`, {}, () => model.voidShipment(shipment)],
      ['/api/stock/revaluations', { productId: product.id, unitCost: 2 }, () => model.revalue(product, 200)],
      ['/api/stock/adjustments', { productId: product.id, quantity: -3 }, () => model.adjust(product, 0, -3, 0)],
    ];
    const calls = [...racers, ...racers]
      .map((racer, index) => [racer, index])
      .sort(([, a], [, b]) => ((a * 5 + round) % 12) - ((b * 5 + round) % 12));
    const answers = await Promise.all(
      calls.map(([[route, body], index]) =>
        servers[Math.floor(index / 6)].send('POST', route, { ...body, reason: `${index}` }),
      ),
    );

    const booked = (await api.all(`/api/stock/movements?productId=${product.id}`)).filter(({ reason }) =>
      /^\d+$/.test(reason),
    );
    expect(answers.filter(({ status }) => status !== 409)).toHaveLength(booked.length);
    for (const { reason } of booked) expect(racers[reason % 6][2]()).toBe(true);
    await expectAgreement(model);
  }
});
