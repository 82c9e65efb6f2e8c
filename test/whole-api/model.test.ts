import fc from 'fast-check';
import { ShopModel } from '../support/shop-model.js';
import { useStore } from '../support/store.js';

const api = useStore();
// Prices in ten-thousandths, costs in cents.
const CATALOGUE = [
  { price: 33_333, taxPercent: 19, cost: 101 },
  { price: 199_950, taxPercent: 7, cost: 0 },
];
const cents = (amount) => Math.round(amount * 100);
const pick = (list, index) => list.at(-1 - (index % Math.min(3, list.length)));
let locationIds, supplierId;

beforeAll(async () => {
  locationIds = [1, (await api.create('/api/locations', { name: 'Second' })).id];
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
  adjust(model, { product, location, quantity, cost, flag }) {
    const change = flag ? -quantity : quantity * 2;
    const body = { productId: product.id, locationId: locationIds[location], quantity: change, unitCost: cost / 100 };
    return both(model.adjust(product, location, change, cost), 'POST', '/api/stock/adjustments', body);
  },
  setStock(model, { product, location, quantity, flag }) {
    const isAccepted = model.adjust(product, location, quantity * 3 - product.onHand[location]);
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
    both(
      model.ship(order, line, quantity),
      'POST',
      `/api/orders/${order.id}/shipments`,
      await partOf(order, line, quantity),
    ),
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
      left: quantity * 2,
    });
  },
  receive: (model, { purchase, quantity }) =>
    purchase &&
    both(model.receive(purchase, quantity), 'POST', `/api/purchase-orders/${purchase.id}/receipts`, {
      lines: [{ lineId: purchase.lineId, quantity }],
    }),
  async cancelPurchase(_model, { purchase }) {
    if (!purchase?.left) return false;
    purchase.left = 0;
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
  expect(
    (await own('/api/credit-notes')).map(({ total, amountOwed }) => ({ total: cents(total), owed: cents(amountOwed) })),
  ).toEqual(model.creditNotes);
}

test('random sequences of every operation leave the API and a naive model in agreement', async () => {
  const accepted = new Set();
  const property = fc.asyncProperty(fc.array(step, { minLength: 60, maxLength: 80 }), async (steps) => {
    const model = Object.assign(new ShopModel(CATALOGUE), {
      customerId: (await api.create('/api/customers', { name: 'Model' })).id,
    });
    for (const product of model.products) {
      const { id, sku } = await api.product({
        price: product.price / 1e4,
        taxRate: product.taxPercent / 100,
        cost: product.cost / 100,
        quantityInStock: 5,
      });
      model.adjust(Object.assign(product, { id, sku }), 0, 5);
    }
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
