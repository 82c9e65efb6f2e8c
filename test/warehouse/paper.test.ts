import { barcodesIn, textOf } from '../support/pdf.js';
import { lots, stockOf } from '../support/stock.js';
import { useStore } from '../support/store.js';

const api = useStore();
const { adjust, location, lot, withLots } = stockOf(api);
const pdfAt = async (route) => (await api.send('GET', route)).bytes;
const scan = (code) => api.get(`/api/scan?code=${encodeURIComponent(code)}`);

test.each([
  [{ barcode: '4006381333931' }, 'EAN13'],
  [{ barcode: '96385074' }, 'EAN8'],
  [{ barcode: '4006381333932' }, 'Code128'],
  [{ sku: 'MUG-^1 (red)', name: 'A long name '.repeat(30) }, 'Code128'],
  [{ sku: 'Tasse-Ü-茶' }, 'QRCode'],
  [{ sku: 'X'.repeat(100) }, 'QRCode'],
])('the label of %j is read back as %s, and scans to its product', async (fields, format) => {
  const product = await api.product(fields);
  const [barcode] = await barcodesIn(await pdfAt(`/api/products/${product.id}/label.pdf`));
  expect(barcode).toMatchObject({ format, text: product.barcode ?? product.sku });
  expect((await scan(barcode.text)).product.id).toBe(product.id);
});

test.each([
  ['L27-01', { barcode: '9506000134352' }, '', 'Code128', '(01)09506000134352(17)400131(10)L27-01'],
  [
    'SERIAL-0123456789ABC',
    { barcode: '036000291452', tracking: 'serial' },
    '?widthMm=50&heightMm=25',
    'DataMatrix',
    '(21)SERIAL-0123456789ABC',
  ],
  ['Los Ä (1)', {}, '', 'Code128', '(17)400131'],
])("lot %s's label is GS1, and scans to its lot", async (code, fields, query, format, text) => {
  const product = await withLots(lots([code, 1, '2040-01-31']), fields);
  const [barcode] = await barcodesIn(await pdfAt(`/api/lots/${(await lot(product, code)).id}/label.pdf${query}`));
  expect(barcode).toMatchObject({ format, contentType: 'GS1', text: expect.stringContaining(text) });
  for (const sent of [barcode.text, Buffer.from(barcode.bytes).toString()]) {
    expect(await scan(sent)).toMatchObject({ product: { id: product.id }, lotCode: code, expiresOn: '2040-01-31' });
  }
});

test('an A4 sheet goes on where the last one was used up', async () => {
  const product = await api.product({ name: 'Jam', price: 3.5, sku: 'JAM' });
  const bytes = await pdfAt(`/api/products/${product.id}/label.pdf?layout=a4&copies=7&skip=21`);
  expect((await textOf(bytes)).map((page) => page.match(/3\.50 USD/g).length)).toEqual([3, 4]);
  expect((await barcodesIn(bytes)).map(({ text }) => text)).toEqual(['JAM', 'JAM', 'JAM']);
});

test('the pick list says what the shipment will take, and the packing slip what it took', async () => {
  const [tea, late] = [
    await withLots(lots(['T2', 2, '2099-02-02'], ['T1', 1, '2099-01-01']), { name: 'Tea', sku: 'TEA' }),
    await api.product({ allowBackorder: true }),
  ];
  const [cup, wrap] = [
    await api.product({ name: 'Cup', sku: 'CUP' }),
    await api.product({ name: 'Wrap', trackInventory: false }),
  ];
  await adjust(cup, 9, { locationId: await location({ name: 'Attic' }) });
  const kit = await api.product({
    name: 'Gift',
    price: 77.77,
    components: [
      { productId: tea.id, quantity: 1 },
      { productId: cup.id, quantity: 2 },
    ],
  });
  const order = await api.order(
    [
      [kit, 2],
      [wrap, 1],
      [late, 4],
    ],
    { reference: 'WEB-9' },
  );
  const route = `/api/orders/${order.id}`;

  const [list] = await textOf(await pdfAt(`${route}/pick-list.pdf`));
  expect(list).toMatch(
    /WEB-9.*Wrap .*Attic Cup CUP 4 .*Main Tea TEA T1 1 .*Main Tea TEA T2 1 .*4 of \S+ are backordered/,
  );
  const shipment = await api.ship(order);
  const [slip] = await textOf(await pdfAt(`${route}/shipments/${shipment.id}/pdf`));
  expect(slip).toMatch(/Gift \S+ 2 2 – Tea TEA 2 1 × T1 1 × T2 – Cup CUP 4 Wrap/);
  expect(slip).not.toContain('77.77');
  expect((await api.get(`${route}/pick-list`)).picks).toEqual([]);
});

test.each(['widthMm=40&heightMm=25', 'widthMm=60&heightMm=25', ''])(
  'a label of %s has its whole lot and date',
  async (size) => {
    const product = await withLots(lots(['2027-W23-LINE4', 1, '2040-01-31']), {
      name: 'A very long name of a very fine jam, in a jar',
    });
    const [text] = await textOf(
      await pdfAt(`/api/lots/${(await lot(product, '2027-W23-LINE4')).id}/label.pdf?${size}`),
    );
    expect(text.replace(/\s/g, '')).toMatch(/Lot2027-W23-LINE4.?Expires2040-01-31/);
  },
);
