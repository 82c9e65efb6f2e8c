import fc from 'fast-check';
import { Costing } from '../../src/reports/costing.js';

/** The value after `[quantity, unitCost, orderLineId]` movements. */
function valueAfter(method, movements) {
  const costing = new Costing(method);
  for (const [quantity, unitCost = 0, orderLineId = null] of movements) {
    costing.apply(BigInt(quantity * 10_000), BigInt(unitCost * 10_000), orderLineId);
  }
  return Number(`${costing.holding.value}`);
}

const BOUGHT = [
  [10, 4],
  [10, 7],
];

test.each([
  ['a sale within the first lot', [[-5]], 90, 82.5],
  ['a sale across both lots', [[-15]], 35, 27.5],
  ['a sale of everything', [[-20]], 0, 0],
  [
    'a return, which comes back at the cost at which it left',
    [
      [-10, 0, 1],
      [10, 9],
      [5, 0, 1],
    ],
    180,
    172.5,
  ],
])('%s', (_what, movements, fifo, average) => {
  const all = [...BOUGHT, ...movements];
  expect([valueAfter('fifo', all), valueAfter('average', all)]).toEqual([fifo, average]);
});

test.each(['fifo', 'average'])('by %s, a sale that comes back whole leaves the value as it was', (method) => {
  const receipts = fc.array(fc.tuple(fc.integer({ min: 1, max: 999 }), fc.nat(999)), { minLength: 1 });
  const property = fc.property(receipts, fc.nat(), (bought, pick) => {
    const sold = 1 + (pick % bought.reduce((total, [quantity]) => total + quantity, 0));
    return valueAfter(method, [...bought, [-sold, 0, 1], [sold, 0, 1]]) === valueAfter(method, bought);
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});
