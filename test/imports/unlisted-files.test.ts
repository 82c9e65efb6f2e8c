import { useImports } from '../support/imports.js';
import { useStore } from '../support/store.js';
import { times } from '../support/wait.js';

const api = useStore();
const { accept, send, bySku, levelsOf } = useImports(api);
beforeAll(() => Promise.all(['North Shop', 'New York'].map((name) => api.create('/api/locations', { name }))));

describe('nothing that matters is dropped unannounced', () => {
  const polish = 'Indeks,Name,Price,Zakup,Na stanie\nKB-01,Kubek,12.50,4.25,30\nTL-07,Talerz,9.50,3.75,8';

  test('in a language that is not listed, the values tell, and the advice works', async () => {
    const { warnings } = await accept(polish);
    expect(warnings).toMatch(/derived SKUs, and "Indeks".*map\.sku=/);
    expect(warnings).toMatch(/No stock was read, and "Na stanie".*map\.quantityInStock=/);
    expect(warnings).toMatch(/No cost was read, and "Zakup".*map\.cost=/);
    const mapped = await accept(polish, 'map.sku=Indeks&map.cost=Zakup&map.quantityInStock="Na stanie"');
    expect([mapped.products['KB-01'], mapped.warnings]).toMatchObject([{ cost: 4.25, quantityInStock: 30 }, '']);
  });

  test('a column that is first filled far down counts too, and one that is left out on purpose does not', async () => {
    const file = `sku,name,price,Zapas\n${times(150, (n) => `L${n},A,1,\n`).join('')}Z,A,1,7`;
    expect(JSON.stringify((await send(file, 'dryRun=true')).body.warnings)).toContain('No stock was read');
    expect((await send(file, 'dryRun=true&map.quantityInStock=&map.cost=')).body.warnings).toEqual([]);
  });

  test.each([
    'sku,Foo\nA,1',
    'Handle,Variant SKU,Foo\na,A,1',
    'Handle,Title,Option1 Value,SKU\na,A,S,A',
    'sku,location\nA,B2',
  ])('only the SKU is understood in %j', async (file) =>
    expect((await send(file)).body).toMatchObject({ status: 422, code: 'column_not_found' }),
  );

  test('a great many skipped rows leave room for a warning that comes last', async () => {
    const file = `sku,name,price,qty\n${'Title,,,\n'.repeat(1100)}A,A,1,-2`;
    const { warnings, warningCount } = (await send(file)).body;
    expect([warnings.length, warningCount, warnings.at(-1).column]).toEqual([1000, 1101, 'qty']);
  });

  test('round=true rounds, as the refusal advises', async () => {
    const file = 'sku,name,price\nA,A,1.23456';
    expect((await send(file)).body.detail).toContain('round=true');
    expect((await accept(file, 'round=true')).products.A.price).toBe(1.2346);
  });
});

test.each([
  [
    'Item Code / SKU,Product Display Name,DefaultUnitPrice,supply_price,Current Stock Count',
    { cost: 2, quantityInStock: 3 },
  ],
  ['sku,name,price,Shipping cost,Qty on order', { cost: null, quantityInStock: 0 }],
  ['sku,name,price,Total cost,Stock value', { cost: null, quantityInStock: 0 }],
  ['sku,name,price,Stock (min),Stock (actual)', { quantityInStock: 3 }],
  ['sku,name,price,Stock 2024,Stock 2025', { quantityInStock: 0 }],
  ['sku,name,price,Stock,New stock', { quantityInStock: 2 }],
  ['sku,name,price,On hand Depot,Available Depot', { quantityInStock: 2 }],
])('headers by their words: %s', async (header, expected) => {
  expect((await accept(`${header}\nA,Mug,5,2,3`)).products.A).toMatchObject({ name: 'Mug', price: 5, ...expected });
});

test.each([
  ['Opening Stock,Stock In,Stock Out,Closing Stock', '10,5,12,3', 3, /^$/],
  ['Opening Stock,Stock In,Stock Out,Balance', '10,5,12,3', 0, /No stock was read.*"Balance"/],
  ['inventory_High_Street,inventory_Old_Town,inventory_Online_Store', '3,20,1', 24, /added up/],
  ['Bestand Laden,Bestand Lager,Bestand gesamt', '2,3,5', 5, /^$/],
  ['Stock Dock,Stock Shed,Stock razem', '2,3,5', 5, /^$/],
  ['North Shop,New York,Kiosk,Total Qty', '2,3,4,9', 9, /"North Shop", "New York" was not read/],
  ['Qty S,Qty M,Qty L', '1,2,4', 7, /added up/],
  ['Stock Dock,Stock Online', '1,2', 1, /"Stock Online" was not read/],
  ['System Qty,Counted Qty', '10,9', 9, /^$/],
  ['Qty in Store,Qty in Transit', '10,50', 10, /as the total/],
  ['Bestand Berlin,Bestand reserviert,Bestand bestellt', '10,3,50', 10, /as the total/],
  ['Stock No,Days in Stock,Supplier Stock', '10045,120,7', 0, /No stock was read/],
  ['In stock [Alpha],Optimal stock [Alpha],In stock [Beta],Optimal stock [Beta]', '24,50,6,50', 30, /added up/],
])('stock in %s = %s is %d', async (header, cells, quantityInStock, warning) => {
  const { products, warnings } = await accept(`sku,name,price,cost,${header}\nA,Mug,5,1,${cells}`);
  expect([products.A.quantityInStock, warnings]).toEqual([quantityInStock, expect.stringMatching(warning)]);
});

test.each([
  ['Name,Reference,Price tax included,Unit price\nCup,A,5,0', { price: 5 }],
  ['sku,name,Unit Price,Selling Price\nA,A,4,10', { price: 10 }],
  ['sku,name,price,Sellable\nA,A,1,N', { isActive: false }],
  ['sku,name,price,VAT\nA,A,1,Exempt', { taxRate: 0 }],
  ['sku,name,price,supplier\nA,A,1,none', { supplierId: null }],
  [
    'ID,Tipo,SKU,Nombre,Publicado,¿Existencias?,Inventario,Precio normal\n1,simple,A,A,1,1,,5',
    { trackInventory: false },
  ],
  [
    'ID,Tipo,SKU,Nome,Publicado,Estoque,Preço,Ascendente\n1,variable,P,P,-1,12,,\n2,variation,A,A,1,parent,5,P',
    { quantityInStock: 12, isActive: false },
  ],
  ['sku,name,price,location,qty\nA,A,1,Shelf 1,3\nA,A,1,Shelf 2,4\nA,A,1,Total,7', { quantityInStock: 7 }],
])('%j', async (file, expected) => expect((await accept(file)).products.A).toMatchObject(expected));

describe('stock by location', () => {
  test.each([
    ['sku,name,price,inventory_North_Shop,inventory_New_York,inventory_Dock,inventory_Shed\nA,A,1,1,2,3,4'],
    ['sku,name,price,Total,north shop,NEW YORK,Main\nA,A,1,10,1,2,7'],
    ['sku,name,price,warehouse,qty\nA,A,1,Dock,3\nA,A,1,North Shop,1\nB,B,1,Dock,1\na,,,New York,2\nA,A,1,Shed,4'],
  ])('%j', async (file) => {
    const { products } = await accept(file);
    expect(await levelsOf(products.A)).toEqual({ 'North Shop': 1, 'New York': 2, Main: 7 });
  });

  test('a product gets one event for all its locations, and reserved stock stays', async () => {
    const file = (north, york) => `sku,name,price,cost,Stock North Shop,Stock New York\nR,A,1,2,${north},${york}`;
    const { R } = (await accept(file(5, 1))).products;
    const events = (await api.events()).filter(({ type, data }) => type === 'stock.changed' && data.productId === R.id);
    expect(events).toMatchObject([{ data: { quantityInStock: 6 } }]);
    const order = await api.order([[R, 6]]);
    expect((await send(file(2, 4))).body.errors[0].message).toBe(
      'This takes 3 of "R" from a location with 0 unreserved.',
    );
    await api.must(200, 'POST', `/api/orders/${order.id}/cancel`);
    expect(await levelsOf((await accept(file(2, 4))).products.R)).toEqual({ 'North Shop': 2, 'New York': 4 });
  });

  test('the same SKU twice at one location, or under two names, is still an error', async () => {
    const { body } = await send('sku,name,price,location,qty\nA,A,1,X,1\nA,A,1,X,2\nB,B,1,X,1\nB,C,1,Y,1');
    expect(body.errors.map(({ line }) => line)).toEqual([3, 5]);
  });
});

describe('qualifiers', () => {
  test.each([
    ['Promo start,Promo end', '2020-01-01,2999-01-01', 4],
    ['Angebot von,Angebot bis', '01.01.2020,31.01.2020', null],
    ['Date de début de promo,Date de fin de promo', '3 janvier 2999,', null],
    ['Oferta desde,Oferta hasta', '1/2/2020,3/4/2999', 4],
    ['Sale from,Sale to', '43831,43861', null],
    ['Sale from,Sale to', ',soon', null],
    ['On sale,Other', 'no,', null],
    ['Sale?,Other', 'No,', null],
    ['Sale start,Valid until', '2019-01-01,2020-01-01', null],
    ['sale_price_effective_date,Other', '2020-02-24T13:00-0800/2020-02-29T15:30-0800,', null],
    ['sale_price_effective_date,Other', '2020-02-24T13:00-0800/2999-02-28T15:30-0800,', 4],
  ])('a sale price with %s = %s is %s', async (header, cells, salePrice) => {
    expect((await accept(`sku,name,price,sale price,${header}\nA,A,5,4,${cells}`)).products.A.salePrice).toBe(
      salePrice,
    );
  });

  test('a sale lasts through its last day, and dates under an unknown header get a warning', async () => {
    const file = (header) => `sku,name,price,sale price,${header}\nA,A,5,4,${new Date().toISOString().slice(0, 10)}`;
    expect((await accept(file('Sale ends'))).products.A.salePrice).toBe(4);
    expect((await accept(file('Koniec'))).warnings).toContain('map.saleEnds="Koniec"');
  });

  test('a sale price of 0 is none, unless a program sends it under our own key', async () => {
    expect((await accept('sku,name,price,Special price\nA,A,5,0.00')).products.A.salePrice).toBeNull();
    expect((await accept('[{"sku":"A","salePrice":0}]')).products.A.salePrice).toBe(0);
  });

  test('status, visibility and tax flags', async () => {
    const { products } = await accept(
      'sku,name,price,Status,Visible,Discontinued,VAT,Taxable\nA,A,1,Active,yes,yes,20%,yes\nB,B,1,draft,yes,,20%,no\nC,C,1,live,no,,20%,',
    );
    expect(Object.values(products).map(({ isActive, taxRate }) => [isActive, taxRate])).toEqual([
      [true, 0.2],
      [false, 0],
      [false, 0.2],
    ]);
  });

  test('a draft without a price stays inactive when a later file publishes it without one', async () => {
    await accept('sku,name,price,status\nA,A,,draft');
    const { products, warnings } = await accept('sku,name,price,status\nA,A,,active');
    expect([products.A.isActive, warnings]).toEqual([false, expect.stringContaining('no fixed price')]);
  });

  test('a product that came without a price is not put on sale at 0, and keeps a price that it was given', async () => {
    const file = 'sku,name,price,active\nA,A,variable,yes';
    const { A } = (await accept(file)).products;
    expect(A).toMatchObject({ price: 0, isActive: false });
    await api.must(204, 'PATCH', `/api/products/${A.id}`, { price: 3, isActive: true });
    expect((await accept(file)).products.A).toMatchObject({ price: 3, isActive: true });
  });
});

describe('variants', () => {
  const [parent, small, large, other] = [
    'TEE,,Tee,9,Wear,,,12',
    'TEE-S,TEE,,,,Size,S,',
    'TEE-L,TEE,,11,,Size,L,',
    'PIN,,Pin,1,,,,3',
  ];
  test.each([
    ['follow their parent', [parent, small, large, other]],
    ['come before it', [small, large, other, parent]],
    ['stand apart from it', [parent, other, small, large]],
    ['stand around it', [small, parent, other, large]],
  ])('that %s', async (_where, rows) => {
    const header = 'sku,Parent SKU,name,price,category,Attribute name 1,Attribute value 1,qty';
    const { products } = await accept([header, ...rows].join('\n'));
    expect(Object.keys(products).sort()).toEqual(['PIN', 'TEE-L', 'TEE-S']);
    expect(products).toMatchObject({
      'TEE-S': { name: 'Tee - S', price: 9, category: 'Wear', group: 'TEE', quantityInStock: 12 },
      'TEE-L': { name: 'Tee - L', price: 11, options: { Size: 'L' }, quantityInStock: 0 },
    });
  });

  test('a product whose SKU was derived without its variation is found again', async () => {
    const before = Object.keys((await accept('Name,Price,Qty\nSoap,10,1')).products);
    const { products } = await accept('Name,Variant,Price,Qty\nSoap,Rose,10,1\nSoap,Lime,10,2');
    expect([Object.keys(products).length, products[before[0]].name]).toEqual([2, 'Soap - Rose']);
  });

  test('a name that is written only once serves the sizes below it', async () => {
    const { products } = await accept('sku,name,size,price\nA-S,Vest,S,5\nA-M,,M,5');
    expect(products['A-M']).toMatchObject({ name: 'Vest', options: { size: 'M' } });
  });
});

test('a supplier column links suppliers, and creates those that stored products name', async () => {
  const known = await api.create('/api/suppliers', { name: 'Known Ltd' });
  const file = 'sku,name,price,Supplier\nA,A,1,known ltd\nB,B,1,Fresh\nC,C,1,FRESH\nD,D,,Never\nE,E,1,';
  const dry = (await send(file, 'onError=skip&dryRun=true')).body;
  expect(dry.preview.map(({ supplier }) => supplier)).toEqual(['Known Ltd', 'Fresh', 'FRESH', null]);
  expect(dry.warnings).toMatchObject([{ line: 3, message: '"Fresh" is a new supplier.' }]);
  await send(file, 'onError=skip');
  const suppliers = await api.all('/api/suppliers');
  expect(suppliers.map(({ name }) => name)).toEqual(['Known Ltd', 'Fresh']);
  expect(Object.values(await bySku()).map(({ supplierId }) => supplierId)).toEqual([
    known.id,
    suppliers[1].id,
    suppliers[1].id,
    null,
  ]);
  expect((await api.events()).filter(({ type }) => type === 'supplier.created')).toHaveLength(2);

  const { products, warnings } = await accept(`sku,supplierId\nA,999\nB,\nE,${known.id}`);
  expect([products.A.supplierId, products.B.supplierId, products.E.supplierId]).toEqual([known.id, null, known.id]);
  expect(warnings).toContain('There is no supplier 999');
});
