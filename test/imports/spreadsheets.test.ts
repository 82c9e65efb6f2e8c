import { useImports, workbook } from '../support/imports.js';
import { useStore } from '../support/store.js';

const api = useStore();
const { accept, send } = useImports(api);
const sheetOf = (rows, change = undefined) =>
  workbook((book) => {
    const sheet = book.addWorksheet('Stock');
    sheet.addRows(rows);
    change?.(sheet);
  });

test('merged cells reach the rows below, but a merged count is given once', async () => {
  const rows = [
    ['Category', 'SKU', 'Name', 'Price', 'Qty'],
    ['Hall', 'A', 'Peg', 2, 9],
    [null, 'B', 'Hook'],
    [],
    [null, 'C', 'Mat', 3, 1],
  ];
  const file = await sheetOf(rows, (sheet) =>
    ['A2:A4', 'D2:D3', 'E2:E3', 'C3:C4'].forEach((range) => sheet.mergeCells(range)),
  );
  const { products, warnings } = await accept(file);
  expect(products).toMatchObject({
    A: { quantityInStock: 9 },
    B: { category: 'Hall', price: 2, quantityInStock: 0 },
    C: { category: null },
  });
  expect(warnings).toContain('merged with the one above');
});

test.each([
  ['Spring list\nSKU,Name,Price,,Stock,\n,,Cost,Retail,Minimum,On hand\nA,Peg,2,5,3,9', { cost: 2, reorderLevel: 3 }],
  ['Details,,Purchase,Selling,\nSKU,Name,Price,Price,Qty\nA,Peg,2,5,9', { cost: 2 }],
  ['SKU,Name,Price,Stock,\n,,,Shed,Loft\nA,Peg,5,4,5', {}],
  ['Item,Item,Purchase,Selling,Qty\ncode,name,price,price,on hand\nA,Peg,2,5,9', { cost: 2 }],
  ['SKU,Name,Price,Weight,Stock\n,,(EUR),(kg),(pcs)\nA,Peg,5,0.5,9', { weightGrams: 500 }],
  ['SKU,Name,Price,Stock\n,,-,-\nA,Peg,5,9', {}],
  ['SKU,Name,Price,VAT,Stock\n-,,$,%,-\nA,Peg,5,1,9', { taxRate: 0.01 }],
])('a header of two rows: %j', async (file, expected) => {
  expect((await accept(file)).products).toMatchObject({
    A: { name: 'Peg', price: 5, quantityInStock: 9, ...expected },
  });
});

test('codes and computed prices are read as they are shown', async () => {
  const third = { formula: '10/3', result: 10 / 3 };
  const rows = [
    ['SKU', 'Name', 'Price', 'Cost'],
    [12, 'A', third, 0.125],
    [1.1, 'B', 2.345, third],
    [12345, 'C', 1, 1],
  ];
  const file = await sheetOf(rows, (sheet) => {
    ['"AB-"0000', '0.00', '#,##0'].forEach((format, row) => (sheet.getCell(row + 2, 1).numFmt = format));
    for (const cell of ['C2', 'C3', 'D2', 'D3']) sheet.getCell(cell).numFmt = '#,##0.00 "€"';
  });
  const { products, warnings } = await accept(file);
  expect(products).toMatchObject({
    'AB-0012': { price: 3.33, cost: 0.125 },
    '1.10': { price: 2.345, cost: 3.33 },
    12345: {},
  });
  expect(warnings).toContain('was rounded to 3.33, as the sheet shows it');
});

test.each(['TT.MM.JJJJ', 'jj/mm/aaaa', 'ДД.ММ', '[$-F800]General', '[$-411]ggge"年"', 'yyyy"年"m"月"', '[h]:mm:ss.00'])(
  'a number in the format %s is a date, and no price',
  async (numFmt) => {
    const file = await sheetOf(
      [
        ['SKU', 'Name', 'Price'],
        ['A', 'A', 45413],
      ],
      (sheet) => (sheet.getCell('C2').numFmt = numFmt),
    );
    expect((await send(file)).body.errors).toMatchObject([{ message: 'The cell is formatted as a date.' }]);
  },
);

test('sale dates in date cells', async () => {
  const rows = [
    ['SKU', 'Name', 'Price', 'Sale price', 'Sale ends'],
    ['A', 'A', 5, 4, new Date('2020-01-01')],
    ['B', 'B', 5, 4, new Date('2999-01-01')],
  ];
  expect((await accept(await sheetOf(rows))).products).toMatchObject({ A: { salePrice: null }, B: { salePrice: 4 } });
});

test('labelled subtotals are skipped, and a product called Total is not', async () => {
  const file =
    'Name,Price,Qty\nPeg,2,4\nHook,3,5\nHall total,5,9\nTotal Gym,90,1\nMat,1,1\nZwischensumme Sport,,2\nGrand Total,96,11';
  expect(Object.values((await accept(file)).products).map(({ name }) => name)).toEqual([
    'Peg',
    'Hook',
    'Total Gym',
    'Mat',
  ]);
});

test.each([
  ['in a language that is not listed', 'SKU,Name,Price,Qty\n1,Peg,2,4\n2,Hook,3,5\n,Razem,5,9', 2],
  ['with the SKUs added up', 'Handle,SKU,Name,Price\npeg,1,Peg,2\nhook,2,Hook,3\nTotal,3,,5', 2],
  ['but not a product whose price alone is a sum', 'SKU,Name,Price,Qty\n1,Peg,2,4\n2,Hook,3,5\n,Set,5,1', 3],
])('totals are skipped %s', async (_name, file, created) => {
  expect((await accept(file)).report).toMatchObject({ rows: 3, created });
});

test('what a number format shows beside the digits is read', async () => {
  const rows = [
    ['SKU', 'Name', 'Price', 'Weight (kg)', 'VAT', 'Barcode'],
    [49, 'A', 1, 250, 1, 12345678905],
    [50, 'B', 1, 2, 19, 4006381333931],
  ];
  const formats = {
    A2: 'General"-A"',
    A3: '[$-409]0000',
    D2: '0" g"',
    D3: 'General\\ \\l\\b',
    E2: '0"%"',
    E3: '0\\%',
    F2: '0 00000 00000 0',
  };
  const file = await sheetOf(rows, (sheet) => {
    for (const [cell, format] of Object.entries(formats)) sheet.getCell(cell).numFmt = format;
  });
  expect((await accept(file)).products).toMatchObject({
    '49-A': { weightGrams: 250, taxRate: 0.01, barcode: '012345678905' },
    '0050': { weightGrams: 907, taxRate: 0.19, barcode: '4006381333931' },
  });
});

test('codes that a program wrote as amounts', async () => {
  const { products, warnings } = await accept('SKU,Name,Price,EAN\n1001.0,Peg,2,"4,006,381,333,931"');
  expect([products['1001.0'].barcode, warnings]).toEqual(['4006381333931', expect.stringContaining('end in .0')]);
});

test.each([
  ['Tax VAT (20%)', 'Y', 0.2],
  ['Tax - VAT （20%）', 'Y', 0.2],
  ['VAT 5,5%', 'yes', 0.055],
])('a flag under %s gives the rate', async (header, cell, taxRate) => {
  expect((await accept(`SKU;Name;Price;${header}\nA;Peg;2;${cell}`)).products.A).toMatchObject({ taxRate });
});

test('numbered images keep their order, and a flag may be written 1.0', async () => {
  const [a, b] = ['https://shop.example/a.jpg', 'https://shop.example/b.jpg'];
  const header = 'sku,product_type,name,price,notify_on_stock_below,use_config_notify_stock_qty,image2,image1';
  const { products } = await accept(`${header}\nA,simple,Peg,2,1.0,1.0,${b},${a}`);
  expect(products.A).toMatchObject({ reorderLevel: 0, images: [a, b] });
});

test.each(['-1', '−1', '(1)', '1-'])('a WooCommerce draft, published as %s, is inactive', async (published) => {
  const file = `ID,Type,SKU,Name,Published,In stock?,Stock,Regular price\n1,simple,A,Peg,${published},1,3,2`;
  expect((await accept(file)).products.A.isActive).toBe(false);
});

test('a variant finds its first row under a handle in another case', async () => {
  const file = 'Handle,SKU,Name,Option 1 name,Option 1 value,Price\nCap,A,Cap,Size,S,2\ncap,B,,,L,3';
  expect((await accept(file)).products.B).toMatchObject({ name: 'Cap - L', group: 'Cap', options: { Size: 'L' } });
});

test('1,200 among whole counts gets a warning', async () => {
  const { products, warnings } = await accept('sku;name;price;qty\nA;A;2,50;7\nB;B;1,50;1,200');
  expect([products.B.quantityInStock, warnings]).toEqual([1.2, expect.stringContaining('"1,200" was read as 1.2')]);
});

test('other formats are named for what they are', async () => {
  const ods = (await sheetOf([['a']]))
    .toString('latin1')
    .replaceAll('xl/workbook.xml', 'xl/workbook.xmm')
    .replaceAll('_rels/.rels', 'content.xml');
  const files = [Buffer.from(ods, 'latin1'), Buffer.from('d0cf11e0a1b11ae1', 'hex'), '<html><table></table></html>'];
  const details = [];
  for (const file of files) details.push((await send(file)).body.detail);
  expect(details).toEqual(['(.ods)', '(.xls)', 'HTML or XML'].map((name) => expect.stringContaining(name)));
});

describe('our own export', () => {
  const exported = async (format) => (await api.send('GET', `/api/products/stream?format=${format}`)).bytes;

  test('guards what a spreadsheet would rewrite', async () => {
    const skus = ['1.10', '1,5', '3-4', '1/2', 'MAR-1', '12%', '$5', 'true', '2024-01'];
    skus.push('5-', '12 AM', 'Dez 1', '1. Mai', '3 März 2026', 'WAHR', '1 1/2', '2026-01-02T10:00:00');
    const plain = ['100-200-300', '4711', 'May', 'MARBLE-1'];
    for (const sku of [...skus, ...plain]) await api.product({ sku, price: 0.125, cost: 12.5 });
    const lines = (await exported('csv')).toString().trim().split('\n').slice(1);
    expect(lines.map((line) => /^\d+,"?'/.test(line))).toEqual([...skus.map(() => true), ...plain.map(() => false)]);
    expect(lines[0]).toContain(',0.1250,,false,12.5,');
    expect((await accept(await exported('csv'))).report).toMatchObject({
      unchanged: skus.length + plain.length,
      warnings: [],
    });
  });

  test.each(['csv', 'json', 'ndjson'])(
    'as %s does not bring back what was sold since, unless asked to',
    async (format) => {
      const product = await api.product({ sku: 'SOLD', name: 'Before', quantityInStock: 12 });
      const file = (await exported(format)).toString();
      await api.ship(await api.order([[product, 1]]));
      const { products, warnings } = await accept(file.replace('Before', 'After'));
      expect(products.SOLD).toMatchObject({ name: 'After', quantityInStock: 11 });
      const edited = file.replace(/(,|"quantityInStock":)12(,0,|,"quantityReserved)/, '$120$2');
      expect((await accept(edited)).products.SOLD.quantityInStock).toBe(20);
      expect((await accept(file, /map\.\w+=\w+/.exec(warnings)[0])).products.SOLD.quantityInStock).toBe(12);

      await api.must(204, 'DELETE', `/api/products/${product.id}`);
      await api.product({ sku: 'SOLD' });
      expect((await accept(file)).products.SOLD.quantityInStock).toBe(12);
    },
  );
});
