import fc from 'fast-check';
import { Costing } from '../../src/inventory/valuation/costing.js';

/** Applies `[quantity, unitCost, otherFields]` movements, whose ids count from `firstId`. */
function apply(costing, movements, firstId = 1) {
  movements.forEach(([quantity, unitCost = 0, rest = {}], index) => {
    const scaled = { quantity: BigInt(quantity * 1e4), unitCost: BigInt(unitCost) * 10n ** 12n };
    costing.apply({ id: firstId + index, kind: 'adjustment', orderLineId: null, correctsId: null, ...scaled, ...rest });
  });
  return costing;
}

const valuesOf = ({ holding }) => [holding.fifoValue.toJSON(), holding.averageValue.toJSON()];
const valuesAfter = (movements) => valuesOf(apply(new Costing(), movements));
const LINE = { orderLineId: 1 };
const backTo = (correctsId) => ({ kind: 'supplier_return', correctsId });

test.each([
  ['a sale within the first layer', [[-5]], 90, 82.5],
  ['a sale across both layers', [[-15]], 35, 27.5],
  ['a sale of everything', [[-20]], 0, 0],
  [
    'a return, which comes back at the cost at which it left',
    [
      [-10, 0, LINE],
      [10, 9],
      [5, 0, LINE],
    ],
    180,
    172.5,
  ],
  ['goods without a cost, after the shelf was empty', [[-20], [2, 9, { takesAverage: true }]], 11, 11],
  ['a revaluation', [[-5], [0, 2, { kind: 'revaluation' }], [-5]], 20, 20],
  ['a return of the newer goods to the supplier', [[-4, 7, backTo(2)]], 82, 82],
  ['a return to the supplier of goods that FIFO has sold', [[-10], [-4, 4, backTo(1)]], 42, 39],
  ['a return to the supplier that would leave less than nothing', [[-15], [-4, 7, backTo(2)]], 7, 5.5],
  [
    'a return to the supplier of revalued goods',
    [
      [0, 2, { kind: 'revaluation' }],
      [-4, 7, backTo(2)],
    ],
    32,
    32,
  ],
])('%s', (_what, movements, fifo, average) => {
  expect(valuesAfter([[10, 4], [10, 7], ...movements])).toEqual([fifo, average]);
});

const receipts = fc.array(fc.tuple(fc.integer({ min: 1, max: 999 }), fc.nat(9)), { minLength: 1 });
const someOf = (bought, pick) => 1 + (pick % bought.reduce((total, [quantity]) => total + quantity, 0));

test('a sale that comes back whole leaves the value as it was', () => {
  const property = fc.property(receipts, fc.nat(), (bought, pick) => {
    const sold = someOf(bought, pick);
    expect(valuesAfter([...bought, [-sold, 0, LINE], [sold, 0, LINE]])).toEqual(valuesAfter(bought));
  });
  fc.assert(property, { seed: 2, numRuns: 200 });
});

test('going on from a stored state gives what a replay from the start does', () => {
  const property = fc.property(receipts, receipts, fc.nat(), fc.nat(), (first, second, pick, laterPick) => {
    const before = [...first, [-someOf(first, pick)]];
    const after = [[3, 1, { takesAverage: true }], ...second, [-someOf(second, laterPick)]];
    const state = JSON.parse(JSON.stringify(apply(new Costing(), before).state));
    expect(valuesOf(apply(new Costing(state), after, 100))).toEqual(valuesAfter([...before, ...after]));
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});
