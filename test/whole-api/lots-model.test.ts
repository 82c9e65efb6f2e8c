import fc from 'fast-check';
import { orderOf } from '../support/client.js';
import { LotsModel } from '../support/lots-model.js';
import { stockOf } from '../support/stock.js';
import { startStore, useStore } from '../support/store.js';
import { until } from '../support/wait.js';

const api = useStore();
const { lot: findLot, lotsOf } = stockOf(api);
const pick = (list, index) => list.at(-1 - (index % Math.min(3, list.length)));
let servers;
beforeAll(async () => void (servers = [api, await startStore({ DATABASE_URL: api.databaseUrl })]));

/** Two products with lots, one of which may be backordered, and a kit of each sort. */
async function newModel() {
  const expiries = ['2099-06-30', '2099-03-31', '2099-03-31', '2001-01-01'];
  const parts = [];
  for (const mayWait of [false, true]) {
    const { id, sku } = await api.product({ tracking: 'lot', allowBackorder: mayWait });
    const part = {
      id,
      sku,
      mayWait,
      units: [],
      lots: expiries.map((expiresOn, index) => ({ code: `L${index}`, expiresOn })),
    };
    parts.push(Object.assign(part, { recipe: [[part, 1]] }));
  }
  const articles = [...parts];
  for (const [mayWait, ...quantities] of [
    [false, 2, 1],
    [true, 1, 2],
  ]) {
    const recipe = parts.map((part, index) => [part, quantities[index]]);
    const { id } = await api.product({
      allowBackorder: mayWait,
      components: recipe.map(([part, quantity]) => ({ productId: part.id, quantity })),
    });
    articles.push({ id, recipe, mayWait });
  }
  return Object.assign(new LotsModel(parts), { articles });
}

/** Each gives its request, what the model does, and where a new id belongs. Nothing if it has nothing to act on. */
const OPERATIONS = {
  receive(model, { part, lot, quantity }) {
    const body = { productId: part.id, quantity, lots: [{ code: lot.code, expiresOn: lot.expiresOn, quantity }] };
    return ['POST', '/api/stock/adjustments', body, () => model.receive(part, lot, quantity)];
  },
  writeOff: (model, { part, quantity }) => [
    'POST',
    '/api/stock/adjustments',
    { productId: part.id, quantity: -quantity },
    () => model.writeOff(part, quantity),
  ],
  async block(model, { part, lot, quantity }) {
    const stored = await findLot(part, lot.code);
    return (
      stored && [
        'PATCH',
        `/api/lots/${stored.id}`,
        { isBlocked: quantity === 1 },
        () => model.block(lot, quantity === 1),
      ]
    );
  },
  place: (model, { article, quantity }) => [
    'POST',
    '/api/orders',
    orderOf([article, quantity]),
    () => model.place(article, quantity),
    model.lines,
  ],
  cancel: (model, { line }) => line && ['POST', `/api/orders/${line.id}/cancel`, undefined, () => model.cancel(line)],
  ship: (model, { line }) =>
    line && ['POST', `/api/orders/${line.id}/shipments`, {}, () => model.ship(line), model.shipments],
  voidShipment: (model, { shipment }) =>
    shipment && [
      'POST',
      `/api/orders/${shipment.line.id}/shipments/${shipment.id}/void`,
      {},
      () => model.voidShipment(shipment),
    ],
  async giveBack(model, { line }) {
    const quantity = line && model.giveBack(line);
    const lineId = quantity && (await api.get(`/api/orders/${line.id}`)).lines[0].id;
    return quantity && ['POST', `/api/orders/${line.id}/returns`, { lines: [{ lineId, quantity }] }, () => true];
  },
};

const step = fc.record({
  name: fc.constantFrom(...Object.keys(OPERATIONS), 'receive', 'receive', 'place', 'ship'),
  index: fc.nat(23),
  quantity: fc.integer({ min: 1, max: 3 }),
});

function choose(model, { index, quantity }) {
  const part = model.parts[index % 2];
  return {
    part,
    quantity,
    lot: part.lots[(index >> 1) % 4],
    article: model.articles[index % 4],
    line: pick(model.lines, index),
    shipment: pick(model.shipments, index),
  };
}

async function expectAgreement(model) {
  for (const part of model.parts) expect(await lotsOf(part)).toEqual(model.lotsOf(part));
  for (const line of model.lines)
    expect((await api.get(`/api/orders/${line.id}`)).lines[0].quantityBackordered).toBe(model.waitingOf(line));
  for (const article of model.articles) {
    for (const server of servers)
      await until(async () => (await server.reread(article)).quantityAvailable === model.availableOf(article), 2000);
  }
}

test('random sequences with lots, kits and backorders leave the API and a naive model in agreement', async () => {
  const accepted = new Set();
  const property = fc.asyncProperty(fc.array(step, { minLength: 60, maxLength: 60 }), async (steps) => {
    const model = await newModel();
    for (const [position, drawn] of steps.entries()) {
      const [method, route, body, act, list] = (await OPERATIONS[drawn.name](model, choose(model, drawn))) || [];
      if (!act) continue;
      const [isAccepted, answer] = [Boolean(act()), await servers[position % 2].send(method, route, body)];
      expect([position, route, answer.status < 300 || answer.status]).toEqual([position, route, isAccepted || 409]);
      if (isAccepted) accepted.add(drawn.name);
      if (isAccepted && list) list.at(-1).id = answer.body.id;
      if (position % 15 === 14) await expectAgreement(model);
    }
  });
  await fc.assert(property, { seed: 16, numRuns: 10, endOnFailure: true });
  expect([...accepted].sort()).toEqual(Object.keys(OPERATIONS).sort());
});

test('operations that race across two processes end as the model does in one of their orders', async () => {
  const permutations = (list) =>
    list.length < 2
      ? [list]
      : list.flatMap((first, at) => permutations(list.toSpliced(at, 1)).map((rest) => [first, ...rest]));
  const racing = step.filter(({ name }) => ['receive', 'writeOff', 'place'].includes(name));

  const property = fc.asyncProperty(fc.array(racing, { minLength: 5, maxLength: 5 }), async (steps) => {
    const start = await newModel();
    for (const index of [0, 1, 2, 3]) {
      const [method, route, body, act] = OPERATIONS.receive(start, choose(start, { index, quantity: 1 }));
      await api.must(act() && 201, method, route, body);
    }
    const answers = await Promise.all(
      steps.map((drawn, at) =>
        servers[at % 2].send(...OPERATIONS[drawn.name](start, choose(start, drawn)).slice(0, 3)),
      ),
    );
    const orders = await Promise.all(answers.map(({ body }) => body.lines && api.get(`/api/orders/${body.id}`)));
    const outcome = {
      statuses: answers.map(({ status }) => status),
      lots: await Promise.all(start.parts.map(lotsOf)),
      waiting: orders.map((order) => order?.lines[0].quantityBackordered),
    };

    const outcomes = permutations([...steps.keys()]).map((turns) => {
      const { parts, articles } = structuredClone({ parts: start.parts, articles: start.articles });
      const model = Object.assign(new LotsModel(parts), { articles });
      const statuses = [];
      const lines = [];
      for (const at of turns) {
        statuses[at] = OPERATIONS[steps[at].name](model, choose(model, steps[at]))[3]() ? 201 : 409;
        if (steps[at].name === 'place' && statuses[at] === 201)
          lines[at] = Object.assign(model.lines.at(-1), { age: orders[at]?.lines[0].id });
        // The oldest order is the one with the lowest id, which it got before it had its locks.
        model.lines.sort((a, b) => a.age - b.age);
      }
      return {
        statuses,
        lots: parts.map((part) => model.lotsOf(part)),
        waiting: steps.map((_, at) => lines[at] && model.waitingOf(lines[at])),
      };
    });
    expect(outcomes).toContainEqual(outcome);
  });
  await fc.assert(property, { seed: 17, numRuns: 15, endOnFailure: true });
});
