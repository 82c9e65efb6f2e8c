import { Level, ProductStock } from '../../src/inventory/stock/product-stock.js';
import { OrderSheet } from '../../src/inventory/stock/order-sheet.js';
import { Decimal } from '../../src/platform/numbers/decimal.js';

/** A sheet of product 1, which has these quantities at locations 1, 2 and so on. */
function sheetOf(onHand, fields = {}) {
  const product = {
    id: 1,
    sku: 'A',
    cost: null,
    averageCost: Decimal.of(4),
    reorderLevel: Decimal.of(2),
    trackInventory: true,
    isActive: true,
    isLowStock: false,
    tracking: 'none',
    quantityStep: null,
    quantitySetAside: Decimal.ZERO,
    quantityBackordered: Decimal.ZERO,
    ...fields,
  };
  const levels = onHand.map(
    (quantity, index) => new Level(index + 1, true, { onHand: Decimal.of(quantity), reserved: Decimal.ZERO }),
  );
  return new OrderSheet(new Map([[1, new ProductStock(product, levels)]]));
}
const line = (id, quantity) => ({ id, productId: 1, quantity: Decimal.of(quantity) });
const change = (quantity, fields = {}) => ({
  productId: 1,
  locationId: 1,
  kind: 'adjustment' as const,
  quantity: Decimal.of(quantity),
  ...fields,
});
const figures = (rows, ...names) => rows.map((row) => names.map((name) => Number(`${row[name]}`)));

test('a line takes from the locations in their order, and ships from where it was reserved', () => {
  const sheet = sheetOf([3, 10]);
  sheet.reserve([line(1, 5)]);
  expect(figures(sheet.claims.reservations, 'locationId', 'quantity')).toEqual([
    [1, 3],
    [2, 2],
  ]);
  sheet.ship([line(1, 4)], 9);
  expect(figures(sheet.entries, 'locationId', 'quantity', 'onHandAfter')).toEqual([
    [1, -3, 0],
    [2, -1, 9],
  ]);
  expect(`${sheet.stockOf(1).reserved}`).toBe('1');
});

test('lines of one product are added up, and a refusal reserves nothing', () => {
  const sheet = sheetOf([5]);
  expect(() => sheet.reserve([line(1, 3), line(2, 3)])).toThrow('A: 6 requested, 5 available');
  expect(sheet.stockOf(1).hasChanged).toBe(false);
});

test('reserved stock cannot be moved away until it is released', () => {
  const sheet = sheetOf([5]);
  sheet.reserve([line(1, 4)]);
  expect(() => sheet.move([change(-2)])).toThrow('1 available at location 1');
  sheet.releaseAll();
  sheet.move([change(-2)]);
  expect(`${sheet.stockOf(1).onHand}`).toBe('3');
});

test('stock leaves at the moving average, which a transfer does not change', () => {
  const sheet = sheetOf([10]);
  sheet.move([change(10, { unitCost: Decimal.of(7) })]);
  sheet.move([change(-5, { kind: 'transfer' }), change(5, { kind: 'transfer', locationId: 2 }), change(-1)]);
  expect(figures(sheet.entries, 'unitCost').flat()).toEqual([7, 5.5, 5.5, 5.5]);
});

test.each([
  [{}, 2, false],
  [{}, 3, true],
  [{ isLowStock: true }, 3, false],
  [{ isActive: false }, 3, false],
])('a product with %j, of whose 5 units %d are reserved, has run low: %s', (fields, quantity, hasRunLow) => {
  const sheet = sheetOf([5], fields);
  sheet.reserve([line(1, quantity)]);
  expect(sheet.stockOf(1).hasRunLow).toBe(hasRunLow);
});

test('an untracked product sells without stock', () => {
  const sheet = sheetOf([], { trackInventory: false });
  sheet.reserve([line(1, 3)]);
  sheet.ship([line(1, 3)], 9);
  expect([sheet.claims.reservations, sheet.entries]).toEqual([[], []]);
});
