import fc from 'fast-check';
import { useStore } from '../support/store.js';
import { times } from '../support/wait.js';

const api = useStore();
const PRODUCTS = 12;
const units = (max) => fc.integer({ min: 0, max }).map((count) => count / 8);
const state = fc.record({
  quantityInStock: units(160),
  cost: fc.integer({ min: 0, max: 999_999 }).map((tenThousandths) => tenThousandths / 10_000),
  reorderLevel: units(120),
  isActive: fc.constantFrom(true, true, true, false),
});

test('an import books the same costs and sends the same alerts as single writes, which have the rules in code', async () => {
  const rounds = fc.sample(fc.array(state, { minLength: PRODUCTS, maxLength: PRODUCTS }), { seed: 3, numRuns: 10 });
  const singles = [];
  for (const states of rounds) {
    const rows = states.map(
      (each, n) => `BULK-${n},A,1,${each.quantityInStock},${each.cost},${each.reorderLevel},${each.isActive}`,
    );
    const file = ['sku,name,price,quantityInStock,cost,reorderLevel,isActive', ...rows].join('\n');
    await api.must(200, 'POST', '/api/products/import?decimal=point', file);
    for (const [n, each] of states.entries()) {
      if (singles[n]) await api.must(204, 'PATCH', `/api/products/${singles[n].id}`, each);
      else singles[n] = await api.product({ sku: `SINGLE-${n}`, ...each });
    }
  }

  const alerts = (await api.events()).filter(({ type }) => type === 'stock.low').map(({ data }) => data);
  const { items: values } = await api.get('/api/reports/valuation?method=average&pageSize=500');
  async function historyOf(sku) {
    const [{ id, average_cost, quantity }] = await api.sql(
      'SELECT id::int, round(average_cost, 9) AS average_cost, quantity_in_stock AS quantity FROM products WHERE sku = $1',
      [sku],
    );
    // The valuation replays the ledger, and so is a third way to the same average.
    expect(values.find((each) => each.sku === sku).value).toBeCloseTo(average_cost * quantity, 1.9);
    return {
      averageCost: average_cost,
      movements: (await api.all(`/api/stock/movements?productId=${id}`)).map(({ quantity, unitCost }) => [
        quantity,
        unitCost,
      ]),
      alerts: alerts
        .filter((each) => each.sku === sku)
        .map(({ quantityAvailable, reorderLevel }) => [quantityAvailable, reorderLevel]),
    };
  }
  const all = (prefix) => Promise.all(times(PRODUCTS, (n) => historyOf(`${prefix}-${n}`)));
  expect(await all('BULK')).toEqual(await all('SINGLE'));
  expect(alerts.length).toBeGreaterThan(20);
});
