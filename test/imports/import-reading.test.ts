import fc from 'fast-check';
import iconv from 'iconv-lite';
import { workbook } from '../support/imports.js';
import { useStore } from '../support/store.js';
import { times } from '../support/wait.js';

const api = useStore();
const upload = (file, query = '') => api.send('POST', `/api/products/import?${query}`, file);
const product = async (sku) => (await api.get(`/api/products?sku=${encodeURIComponent(sku)}`)).items[0];
let files = 0;

/** Imports a file in which `#` stands for a new SKU, and returns that product. */
async function read(text, { encoding = 'utf8', query = '' } = {}) {
  const sku = `S${++files}`;
  const answer = await upload(iconv.encode(text.replace(/(?<!Item )#/g, sku), encoding), query);
  expect(answer.body).toMatchObject({ errors: [] });
  return product(sku);
}

test.each([
  ['utf8', '\uFEFF'],
  ['win1252', ''],
  ['utf16le', '\uFEFF'],
  ['utf16be', '\uFEFF'],
  ['utf16le', ''],
])('Zürich in %s, mark %j', async (encoding, mark) => {
  expect((await read(`${mark}sku,name,price\n#,Zürich €,1`, { encoding })).name).toBe('Zürich €');
});

test('the encoding is found from the whole file, and another code page must be named', async () => {
  const filler = times(5000, (n) => `#-${n},Plain filler row,1\n`).join('');
  expect((await read(`sku,name,price\n${filler}#,Zürich,1`, { encoding: 'win1252' })).name).toBe('Zürich');
  const text = 'sku,name,price\n#,Чайник,1';
  expect((await upload(iconv.encode(text, 'win1251'))).body.code).toBe('unknown_encoding');
  expect((await read(text, { encoding: 'win1251', query: 'encoding=windows-1251' })).name).toBe('Чайник');
});

test.each([
  ['German', 'Art.-Nr.;Bezeichnung;Preis (EUR);Bestand\n#;Mug;1.299,50 €;4'],
  ['French', 'Référence\tDésignation\tPrix HT\tQuantité\r\n#\tMug\t1\u202f299,5\t4\r\n'],
  ['Spanish', 'Código|Nombre|Precio|Existencias\r#|Mug|1299,50|4'],
  ['Italian', 'CODICE ARTICOLO,NOME,PREZZO,GIACENZA\n#,Mug,"1299,50",4 pz'],
  [
    'titles and gaps',
    'Stock list, March\n\nMade by;Ann\nSKU,Product Name,Unit Price,Qty,\n,,,,\n#, "Mug" ,"$1,299.50", 4 ,\n  \n',
  ],
  ['a sep line', "sep=;\nsku;name;price;quantity;cost\n'#;Mug;CHF 1'299.50;4.0;NULL"],
  ['a totals row', 'sku,name,price,quantity\n#,Mug,1.2995E+03,4\nTotal,,1299.5,4'],
  ['JSON', '[\n {"SKU": "#", "name": "Mug", "price": 1299.5, "quantityInStock": "4"}\n]'],
  ['wrapped JSON', '{"items": [{"sku": "#", "name": "Mug", "price": "1299.50", "qty": 4}], "page": 1}'],
  ['NDJSON', '{"sku": "#-0", "name": "A", "price": 1}\r\n\n{"qty": 4, "sku": "#", "name": "Mug", "price": 1299.5}'],
])('%s', async (_name, text) => {
  expect(await read(text)).toMatchObject({ name: 'Mug', price: 1299.5, quantityInStock: 4, cost: null });
});

test.each([
  ['2.000', '3.50', 2],
  ['26.067,00', '1,5', 26067],
  ['2.000', '3,50', 2000],
  ['1,800', '3.50', 1800],
])('the quantity %s beside a later price of %s is %d', async (quantity, price, expected) => {
  expect((await read(`sku;name;price;qty\n#;A;1;${quantity}\n#-2;B;${price};1`)).quantityInStock).toBe(expected);
});

test('a number that stays ambiguous names its column and the option', async () => {
  const text = 'sku;name;price;Qty\n#;A;1;1,800';
  const { status, body } = await upload(text, 'onError=skip');
  expect([status, body.errors]).toEqual([
    422,
    [{ line: 2, column: 'Qty', message: expect.stringContaining('decimal=') }],
  ]);
  expect((await read(text, { query: 'decimal=comma' })).quantityInStock).toBe(1.8);
});

test('codes keep their zeros, and what cannot be kept is left out with a warning', async () => {
  const { body } = await upload(`sku,name,price,qty,ean\n007,'Tis 12" wide,1,-3,4.26E+12\n008,B,1,1,'0012`);
  expect(body.warnings.map(({ line, column }) => [line, column])).toEqual([
    [2, 'ean'],
    [2, 'qty'],
  ]);
  expect(await product('007')).toMatchObject({ name: `'Tis 12" wide`, quantityInStock: 0, barcode: null });
  expect((await product('008')).barcode).toBe('0012');
});

test('rates, weights, flags and lists are read as people write them', async () => {
  const text =
    'sku;name;price;MwSt;Gewicht (kg);aktiv;options;images\n#;A;1;19 %;1,25;nein;Size: M, Fit: Slim;a.jpg, b.jpg';
  expect(await read(text)).toMatchObject({
    taxRate: 0.19,
    weightGrams: 1250,
    isActive: false,
    options: { Size: 'M', Fit: 'Slim' },
    images: ['a.jpg', 'b.jpg'],
  });
});

test.each(['abc', 'ca. 5', '5k', '1.2.3', '12,34,5', '-1', '0.00001', '1e30', '#N/A', '1-2', '5 10'])(
  'the price %s is refused',
  async (price) => {
    const { body } = await upload(`sku;name;price\n"two\nlines";A;1\nX;A;${price}`);
    expect(body.errors).toMatchObject([{ line: 4, column: 'price' }]);
  },
);

test.each(
  [
    ['', 'empty_file'],
    ['sku,name,price\nA,"never closed,1\nB,b,2', 'malformed_file'],
    ['[{"sku": "A", "name": "A", "price": 1}, {"sku"', 'malformed_file'],
    ['PK\x03\x04 cut', 'malformed_file'],
    ['%PDF-1.7', 'unknown_format'],
    [`sku,name,price\nA,${'x'.repeat(1_100_000)},1`, 'row_too_large'],
    [`sku,name,price\nA${','.repeat(5000)}x`, 'too_many_columns'],
    ['sku,name,price\nA,Plate, large,1', 'invalid_rows'],
    ['{"sku": "A", "name": "A", "price": 1.00000000000000000001}', 'invalid_rows'],
  ].map(([file, code]) => ({ file, code })),
)('a broken file is refused as $code', async ({ file, code }) => {
  expect((await upload(file)).body).toMatchObject({ status: 422, code });
});

test('a missing column lists the headers, and can be mapped', async () => {
  const text = 'sku,name,Wieviel,Shelf\n#,Mug,3,B2';
  expect((await upload(text)).body.detail).toMatch(/"Wieviel", "Shelf".*map\.price=/);
  expect((await upload('Foo,Bar\n1,2')).body.detail).toMatch(/"Foo", "Bar".*map\./);
  const { body } = await upload(text, 'map.price=wieviel');
  expect([body.columns, body.ignoredColumns]).toEqual([{ sku: 'sku', name: 'name', price: 'Wieviel' }, ['Shelf']]);
});

test.each([
  ['sku;name;Preis (EK);Preis (VK)\n#;A;2;5', { cost: 2, price: 5 }],
  ['Item #,name,Price (inc VAT),Price (ex VAT),Available\n#,A,6,5,3', { price: 5, quantityInStock: 3 }],
  [
    'Product ID,Name,Size,Cost Price,Sale Price,Qty\nKitchen,,,,,\n#,A,M,-,5,N/A',
    { price: 5, salePrice: null, options: { Size: 'M' } },
  ],
  ['sku,name,Type,Regular Price\n#,A,External,5\nsku,name,Type,Regular Price', { price: 5 }],
  ['{"tags": ["a"], "inventory": [{"sku": "#", "name": "A", "price": 5}], "errors": []}', { price: 5 }],
  ['{"name": "A", "items": [{"sku": "PART"}], "sku": "#", "price": 5}\n{"sku": "007", "qty": 1}', { price: 5 }],
])('%j', async (text, expected) => expect(await read(text)).toMatchObject(expected));

test.each([
  ['sku,name,price,Stock (Berlin),Stock (Hamburg)\nW,A,1,2,3', 'map.quantityInStock'],
  ['sku;name;Bruttopreis\nW;A;11,90', 'includes tax'],
  ['sku\tname\tprice\nW\t"Deluxe mug\t5\nX\tPizza 12"\t7', 'a quote is astray'],
  ['sku,name,price\nW,A,1\n\nsku,name,cost,price,qty\nX,B,1,2,3', 'more cells than the header'],
  ['sku,name,price,VAT\nW,A,2.50,0.50\nX,B,10,2.00', 'mixes fractions and percentages'],
  ['sku,name,price\nW,A,50¢', 'is not a number'],
])('%j is not misread silently', async (text, note) => {
  const { body } = await upload(text, 'dryRun=true');
  expect(JSON.stringify([body.warnings, body.errors])).toContain(note);
});

test('rows without SKUs find their products again in another order', async () => {
  await upload('name,barcode,price\nCap,111,5\nCap,222,6');
  expect((await upload('name,barcode,price\nCap,222,6\nCap,111,5')).body.unchanged).toBe(2);
});

test('one row too many is refused', async () => {
  expect((await upload(`sku,qty\n${'a,1\n'.repeat(2_000_001)}`)).body).toMatchObject({
    code: 'too_many_rows',
    rows: 0,
  });
});

describe('workbooks', () => {
  test('the table is found on a later sheet, and cells are read as they show', async () => {
    const file = await workbook((book) => {
      book.addWorksheet('Notes').addRow(['Read me']);
      const sheet = book.addWorksheet('Stock');
      sheet.addRows([['Spring'], [], [null, 'SKU', 'Name', 'Price', 'VAT %', 'EAN', 'Qty']]);
      const name = { richText: [{ text: 'Big ' }, { text: 'mug & cup', font: { bold: true } }] };
      const row = sheet.addRow([null, 42, name, 0.1 + 0.2, 0.19, 4006381333931, { formula: '1+1', result: 2 }]);
      row.getCell(2).numFmt = '00000';
      row.getCell(5).numFmt = '0%';
    });
    expect((await upload(file)).body).toMatchObject({ created: 1, errors: [] });
    expect(await product('00042')).toMatchObject({
      name: 'Big mug & cup',
      price: 0.3,
      taxRate: 0.19,
      barcode: '4006381333931',
      quantityInStock: 2,
    });
    expect((await upload(file, 'sheet=Other')).body.detail).toMatch('"Notes", "Stock"');
  });

  test('a price that became a date is refused', async () => {
    const file = await workbook((book) =>
      book.addWorksheet('A').addRows([
        ['sku', 'name', 'price'],
        ['D', 'A', new Date()],
      ]),
    );
    expect((await upload(file)).body.errors).toMatchObject([{ line: 2, column: 'price' }]);
  });

  test('one that would unpack beyond the limit is refused', async () => {
    const file = await workbook((book) => book.addWorksheet('A').addRow(['sku']));
    file.writeUInt32LE(2_000_000_000, file.lastIndexOf('PK\x01\x02') + 24);
    expect((await upload(file)).body.code).toBe('workbook_too_large');
  });
});

describe('shop exports', () => {
  test('Shopify: variants share their first row, image rows are no products, and a repeated SKU is replaced', async () => {
    const file = [
      'Handle,Title,Body (HTML),Type,Published,Option1 Name,Option1 Value,Variant SKU,Variant Inventory Qty,Variant Price,Variant Compare At Price,Image Src',
      'scarf,Scarf,<p>Warm</p>,Knits,true,Colour,Red,SCARF,3,18.00,24.00,https://shop.example/1.jpg',
      'scarf,,,,,,Blue,SCARF,2,24.00,,',
      'scarf,,,,,,,,,,,https://shop.example/2.jpg',
      'pin,Pin,,Gifts,false,Title,Default Title,,1,2.00,,',
      'Total,,,,,,,,6,44.00,,',
    ].join('\n');
    expect((await upload(file)).body).toMatchObject({
      rows: 5,
      created: 3,
      skipped: 2,
      warnings: [{ line: 3 }, { line: 4 }, { line: 6 }],
    });
    const shared = {
      description: '<p>Warm</p>',
      category: 'Knits',
      images: ['https://shop.example/1.jpg', 'https://shop.example/2.jpg'],
    };
    expect(await api.all('/api/products?group=scarf')).toMatchObject([
      { ...shared, sku: 'SCARF', name: 'Scarf - Red', price: 24, salePrice: 18, options: { Colour: 'Red' } },
      { ...shared, sku: expect.stringMatching(/^SCARF-BLUE-/), price: 24, salePrice: null },
    ]);
    expect(await api.all('/api/products?group=pin')).toMatchObject([{ name: 'Pin', options: {}, isActive: false }]);
    expect((await upload(file)).body.unchanged).toBe(3);
  });

  test('WooCommerce: only simple and variation rows are products', async () => {
    const file = [
      'ID,Type,SKU,Name,Published,In stock?,Stock,Weight (kg),Sale price,Regular price,Categories,Parent,Attribute 1 name,Attribute 1 value(s)',
      '1,variable,apron,Apron,1,1,,.25,,,Linen,,Size,"S, L"',
      '2,variation,apron-s,Apron - S,1,1,,,9,12,,id:1,Size,S',
      '3,external,elsewhere,Book,1,1,,,,5,,,,',
    ].join('\n');
    expect((await upload(file)).body).toMatchObject({ created: 1, skipped: 2 });
    expect(await product('apron-s')).toMatchObject({
      group: 'apron',
      category: 'Linen',
      weightGrams: 250,
      salePrice: 9,
      quantityInStock: 0,
      options: { Size: 'S' },
    });
  });
});

describe('our own exports', () => {
  async function expectUnchanged(group, count) {
    for (const format of ['csv', 'json', 'ndjson']) {
      const { bytes } = await api.send('GET', `/api/products/stream?group=${group}&format=${format}`);
      expect((await upload(bytes)).body).toMatchObject({ rows: count, unchanged: count, warnings: [], errors: [] });
    }
  }

  test('1,200 products at 33.61, only the last with options', async () => {
    await upload(`sku,name,price,group\n${times(1199, (n) => `M${n},A,33.61,many`).join('\n')}`);
    await api.product({ price: 33.61, group: 'many', options: { Size: 'M' } });
    await expectUnchanged('many', 1200);
  });

  test('a lone price of 1.125 is not ambiguous', async () => {
    await api.product({ price: 1.125, group: 'lone' });
    await expectUnchanged('lone', 1);
  });

  test('export then import changes nothing, for awkward text and numbers', async () => {
    const pieces = [
      '=',
      '+',
      '-',
      '@',
      "'",
      '"',
      ',',
      ';',
      '\t',
      '\n',
      '\r',
      ' ',
      '\u00a0',
      '\uFEFF',
      '\\',
      '\\N',
      'NULL',
      '007',
      '1E+5',
      '#N/A',
      '="',
      '12345678.0',
      'Total',
      'é',
      '😀',
      '{',
      'a',
    ];
    const text = fc.array(fc.constantFrom(...pieces), { maxLength: 3 }).map((parts) => parts.join(''));
    const filled = text.filter((value) => value.trim() !== '');
    const decimal = (max) => fc.bigInt(0n, max).map((units) => Number(`${units}e-4`));
    const amount = fc.oneof(decimal(10n ** 15n - 1n), decimal(99_999n));
    const record = fc.record({
      sku: filled,
      name: filled,
      description: fc.option(text),
      category: fc.option(text),
      barcode: fc.option(text),
      price: amount,
      salePrice: fc.option(amount),
      cost: fc.option(amount),
      taxRate: decimal(10_000n),
      weightGrams: fc.option(fc.nat(1e9)),
      options: fc.dictionary(text, text, { maxKeys: 2 }),
      images: fc.array(filled, { maxLength: 2 }),
      isActive: fc.boolean(),
      quantityInStock: amount,
    });
    const products = new Map(
      fc.sample(record, { seed: 3, numRuns: 600 }).map((each) => [each.sku.toLowerCase(), each]),
    );
    products.delete('007');
    const file = JSON.stringify([...products.values()].map((each) => ({ ...each, group: 'awkward' })));
    expect((await upload(file)).body).toMatchObject({ created: products.size, errors: [] });
    expect(await api.all('/api/products?group=awkward')).toMatchObject([...products.values()]);
    await expectUnchanged('awkward', products.size);
  });
});
