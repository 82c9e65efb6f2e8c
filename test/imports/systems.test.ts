import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { useImports, workbook } from '../support/imports.js';
import { useStore } from '../support/store.js';

const api = useStore();
const { accept, send, levelsOf } = useImports(api);
const sample = (name) => readFileSync(`test/imports/samples/${name}.csv`);
const stock = (quantityInStock, more = {}) => ({ quantityInStock, trackInventory: true, ...more });
const UNTRACKED = { trackInventory: false };
const WIX_MEDIA = 'https://static.wixstatic.com/media';
beforeAll(() => api.create('/api/locations', { name: 'Barn' }));

const EXPECTED = {
  shopify: {
    'HAT-G': stock(3, {
      name: 'Wool hat - Grey',
      price: 24,
      salePrice: 18.5,
      cost: 7.25,
      weightGrams: 90,
      supplierId: null,
    }),
    'HAT-R': stock(12, { category: 'Hats', images: ['https://shop.example/h1.jpg', 'https://shop.example/h2.jpg'] }),
    WRAP: { ...UNTRACKED, name: 'Gift wrap', isActive: false },
  },
  woocommerce: {
    'BELT-90': stock(14, { group: 'BELT', category: 'Belts, straps', weightGrams: 200 }),
    'BELT-92': stock(0, { salePrice: 29.5, options: { Length: '92,5' } }),
    WAX: { ...UNTRACKED, salePrice: null, isActive: true },
    BRUSH: stock(0),
    SOON: stock(2, { price: 0, isActive: false }),
  },
  prestashop: {
    SLATE: stock(6, {
      price: 20.5,
      salePrice: 18.45,
      cost: 8.25,
      weightGrams: 1250,
      isActive: true,
      supplierId: expect.any(Number),
    }),
    COAST: stock(40, { salePrice: null, isActive: false }),
  },
  magento: {
    'SOCK-S': stock(5, {
      name: 'Sock-S',
      salePrice: 6.5,
      group: 'SOCK',
      options: { size: 'S' },
      reorderLevel: 0,
      isActive: true,
    }),
    'SOCK-L': stock(9, { salePrice: null, category: 'Wear/Socks', reorderLevel: 3, isActive: false }),
    DARN: UNTRACKED,
  },
  bigcommerce: {
    'CAPE-S': stock(4, {
      name: 'Rain cape - S / Moss',
      price: 40.5,
      salePrice: null,
      cost: 18,
      category: 'Wear',
      group: 'CAPE',
    }),
    'CAPE-L': stock(5, { cost: 19.5, options: { Size: 'L', Colour: 'Moss' } }),
    HOOK: stock(30, { salePrice: 1.75, isActive: false, barcode: '4006381333931', reorderLevel: 5 }),
    FIT: UNTRACKED,
  },
  'bigcommerce-newer': {
    'KITE-R': stock(8, {
      price: 22.5,
      options: { Colour: 'Red', Size: 'S' },
      category: null,
      images: ['https://shop.example/kite.jpg'],
    }),
    'KITE-B': stock(0, { name: 'Kite - Blue / L', price: 26 }),
  },
  squarespace: {
    'PR-4': stock(6, { name: 'Print - A4', salePrice: null, isActive: false }),
    'PR-3': stock(2, { name: 'Print - A3', salePrice: 19.5, isActive: false, description: 'Signed', group: 'Print' }),
    FRAME: { ...UNTRACKED, salePrice: null, category: '/art' },
  },
  wix: {
    'CAN-W': stock(0, { name: 'Candle - White', price: 10.5, salePrice: 9.45, options: { Colour: 'White' } }),
    'CAN-B': stock(7, {
      price: 12.5,
      salePrice: 11.25,
      images: [`${WIX_MEDIA}/ab_1~mv2.jpg`, `${WIX_MEDIA}/ab_2~mv2.jpg`],
    }),
    MATCH: { ...UNTRACKED, salePrice: null, isActive: false },
  },
  'wix-newer': {
    'VASE-L': stock(4, { name: 'Vase - Low', price: 35, salePrice: 30.5, description: 'Glazed' }),
    'VASE-T': stock(0, { price: 42, salePrice: null, images: [`${WIX_MEDIA}/cd_1~mv2.png`] }),
  },
  square: {
    'HON-S': stock(7, { name: 'Honey - Small', cost: 2.25, taxRate: 0.0725, reorderLevel: 2, isActive: true }),
    'HON-L': stock(9, { description: 'Raw', options: { Variation: 'Large' }, supplierId: expect.any(Number) }),
    CHEESE: stock(2, { name: 'Cheese', price: 0, isActive: false, taxRate: 0 }),
  },
  lightspeed: {
    'TW-10': stock(24, { name: 'Twine - 10 m', price: 2.5, cost: 0.75, reorderLevel: 5, group: 'twine' }),
    'TW-50': stock(6, { isActive: false }),
    KIT: { ...UNTRACKED, name: 'Starter kit', group: null },
  },
  loyverse: {
    10001: stock(12, { name: 'Juice - Small', price: 2.5, taxRate: 0.2, reorderLevel: 3, isActive: true }),
    10002: stock(1.125, { name: 'Juice - Large', category: 'Drinks', taxRate: 0.2, isActive: false }),
    10003: { ...UNTRACKED, taxRate: 0 },
  },
  zoho: {
    BELL: stock(11, { price: 450.5, cost: 210, taxRate: 0.18, category: null, reorderLevel: 4 }),
    POLISH: { ...UNTRACKED, taxRate: 0, isActive: false },
  },
  odoo: {
    STOOL: stock(16, { price: 45.5, cost: 20.25, taxRate: 0.15, category: 'All / Seats' }),
    ASSY: UNTRACKED,
  },
  quickbooks: {
    TROWEL: stock(21, { name: 'Trowel', description: 'Forged', price: 14.5, cost: 6.25, reorderLevel: 5 }),
    SHARP: UNTRACKED,
  },
  etsy: {
    'RING-M,RING-N': stock(5, {
      name: 'Silver ring',
      images: ['https://shop.example/r1.jpg', 'https://shop.example/r2.jpg'],
    }),
    BOX: stock(18, { options: {} }),
  },
};

/** The sample as a spreadsheet would save it, with numbers as numbers. */
function asWorkbook(name) {
  const rows = parse(sample(name), { delimiter: name === 'prestashop' ? ';' : ',' });
  const typed = (cell) => (/^-?\d{1,13}(\.\d+)?$/.test(cell) ? Number(cell) : cell || null);
  return workbook((book) => book.addWorksheet('Export').addRows(rows.map((row) => row.map(typed))));
}

describe.each(Object.keys(EXPECTED))('%s', (name) => {
  test.each([
    ['as exported', sample],
    ['saved as a workbook', asWorkbook],
  ])('%s', async (_how, make) => {
    const { products, report } = await accept(await make(name));
    expect(products).toMatchObject(EXPECTED[name]);
    expect(Object.keys(products).sort()).toEqual(Object.keys(EXPECTED[name]).sort());
    expect(report.preview).toHaveLength(report.created);
    for (const { supplier: _name, supplierId: _id, ...fields } of report.preview) {
      expect(products[fields.sku]).toMatchObject(fields);
    }
  });

  test('a map that names no column is refused', async () => {
    expect((await send(sample(name), 'map.price=Nowhere')).body.code).toBe('column_not_found');
  });
});

test('every sample is tried', () => {
  const names = [...Object.keys(EXPECTED), 'shopify-inventory'].map((name) => `${name}.csv`);
  expect(readdirSync('test/imports/samples').sort()).toEqual(names.sort());
});

test("Shopify's inventory sets counts by location, and nothing else", async () => {
  const before = (await accept(sample('shopify'))).products;
  const { products, warnings } = await accept(sample('shopify-inventory'));
  expect(await levelsOf(products['HAT-G'])).toEqual({ Barn: 4, Main: 7 });
  expect(await levelsOf(products['HAT-R'])).toEqual({ Barn: 6, Main: 12 });
  expect(warnings).toContain('"HAT-R" keeps its stock at "Main"');
  expect(products['HAT-G'].updatedAt).toBe(before['HAT-G'].updatedAt);
});

test.each([
  ['woocommerce', 'share the stock of their parent'],
  ['woocommerce', '"SOON" has no fixed price'],
  ['bigcommerce', 'is a rule that may change the price'],
  ['etsy', 'looks like a list of SKUs'],
  ['square', 'No location is named in "Current Quantity Old Town"'],
])('%s warns: %s', async (name, warning) => {
  expect((await accept(sample(name))).warnings).toContain(warning);
});
