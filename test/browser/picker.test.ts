import { writeFileSync } from 'node:fs';
import { document } from '../support/openapi.js';
import { textOf } from '../support/pdf.js';
import { scratchFolder } from '../support/process.js';
import { stockOf } from '../support/stock.js';
import { useStore } from '../support/store.js';
import { openConsole, PHONE } from './browser.js';
import path from 'node:path';
import bwipjs from 'bwip-js';

const api = useStore();
const [TEA, MUG] = ['4006381333931', '5901234123457'];
const lotLabel = (lot) => `010${TEA}1729050110${lot}`;
let user, tea, mug, shelf;

/** A film of one frame that shows a DataMatrix code, for Chromium's fake camera. */
function filmOf(text) {
  const [{ pixs, pixx, pixy }] = bwipjs.raw({ bcid: 'datamatrix', text });
  const [width, height, scale, margin] = [640, 480, 12, 100];
  const light = Buffer.alloc(width * height, 235);
  for (let y = 0; y < pixy * scale; y++)
    for (let x = 0; x < pixx * scale; x++)
      if (pixs[Math.floor(y / scale) * pixx + Math.floor(x / scale)]) light[(y + margin) * width + x + margin] = 16;
  const file = path.join(scratchFolder(), 'camera.y4m');
  writeFileSync(
    file,
    Buffer.concat([
      Buffer.from(`YUV4MPEG2 W${width} H${height} F10:1 Ip A1:1 C420\nFRAME\n`),
      light,
      Buffer.alloc(light.length / 2, 128),
    ]),
  );
  return file;
}

beforeAll(async () => {
  await api.must(204, 'PATCH', '/api/store', { currency: 'EUR', timeZone: 'Europe/Berlin' });
  shelf = await api.create('/api/locations', { name: 'Regal 2' });
  tea = await api.product({ name: 'Grüner Tee', barcode: TEA, price: 1234.5, tracking: 'lot', unit: 'kg' });
  mug = await api.product({ name: 'Becher', sku: 'MUG-1', barcode: MUG, quantityInStock: 10 });
  await api.create('/api/stock/adjustments', {
    productId: tea.id,
    quantity: 8.5,
    lots: [{ code: 'A7', quantity: 8.5, expiresOn: '2029-05-01' }],
  });
  const { key } = await api.create('/api/api-keys', { name: 'Lager', role: 'staff' });
  const args = [
    '--use-fake-device-for-media-stream',
    '--use-fake-ui-for-media-stream',
    `--use-file-for-fake-video-capture=${filmOf('MUG-1')}`,
  ];
  user = await openConsole(api.url, 'de-DE', { key, viewport: PHONE, args });
});
afterEach(async () => {
  expect(user.faults).toEqual([]);
  expect(await user.page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.width);
});

test('a scan finds a lot, which is seen by location, moved and labelled, in German figures', async () => {
  await user.visit('/');
  await user.scan(lotLabel('A7'));
  await user.see('01.05.2029', user.section('Scanned lot'));
  await user.see('8,5 kg');
  await user.see(/1\.234,50\s€/);
  await user.press('Transfer');
  await user.field('Quantity').focus();
  await user.type('2,5');
  await user.choose('To', 'Regal 2');
  await user.submit('Move');
  await user.see('Regal 2: 2,5', user.section('Lots'));
  await user.press('Labels', user.section('Lots'));
  expect((await textOf(await user.openPdf('Print'))).join()).toMatch(/Grüner Tee[^]*A7/);
});

test('an order is picked by scanning, and shipped in parts', async () => {
  const order = await api.order([
    [tea, 2],
    [mug, 3],
  ]);
  await user.visit('/orders');
  await user.go(`Order ${order.id}`);
  await user.press('Ship');
  await user.see('A7', user.page.getByRole('group', { name: 'Where to pick' }));
  for (const code of [MUG, lotLabel('A7'), MUG]) await user.scan(code);
  await user.see('Becher: 2 of 3');

  await user.submit('Ship and invoice');
  await user.see('1 × Grüner Tee (A7), 2 × Becher');
  await user.see('Partially shipped');
  await user.press('Ship');
  await user.submit('Ship and invoice');
  expect((await api.get(`/api/orders/${order.id}`)).status).toBe('shipped');
});

test('a delivery is received by scanning its labels', async () => {
  const supplier = await api.create('/api/suppliers', { name: 'Teehaus' });
  const purchase = await api.create('/api/purchase-orders', {
    supplierId: supplier.id,
    lines: [{ productId: tea.id, quantity: 5, unitCost: 9 }],
  });
  await user.press('More');
  await user.go('Purchase orders');
  await user.go(`Purchase order ${purchase.id}`);
  await user.press('Receive');
  await user.scan(MUG);
  await user.see('Becher is not among these lines');
  for (const lot of ['B1', 'B1', 'B2']) await user.scan(lotLabel(lot));
  await user.see('Grüner Tee: 3 of 5');
  await user.submit('Book them in');
  expect((await api.all(`/api/lots?productId=${tea.id}`)).slice(1)).toMatchObject([
    { code: 'B1', onHand: 2, expiresOn: '2029-05-01' },
    { code: 'B2', onHand: 1 },
  ]);
});

test('serial numbers are received one scan after another', async () => {
  const scale = await api.product({ name: 'Waage', tracking: 'serial' });
  const { route } = await stockOf(api).buy([[scale, 3, 20]]);
  await user.visit(route.replace('/api', ''));
  await user.press('Receive');
  for (const code of ['SN-1', 'SN-2', 'SN-2']) await user.scan(code);
  await user.see('SN-2 has been scanned already');
  await user.submit('Book them in');
  expect(await stockOf(api).lotsOf(scale)).toEqual({ 'SN-1': 1, 'SN-2': 1 });
});

test('a shelf is counted with the scanner and the camera', async () => {
  await user.visit('/stocktakes');
  await user.press('New stocktake');
  await user.choose('Location', 'Regal 2');
  await user.submit('Start counting');
  await user.field('Scan to count one').focus();
  for (const code of [MUG, MUG]) await user.scan(code);
  await user.see('Becher: 2 counted');
  await user.press('Use the camera', user.page.getByRole('main'));
  await user.see('Becher: 3 counted');
  await user.press('Complete');
  await user.submit('Book the differences');
  expect((await api.get(`/api/products/${mug.id}/stock`)).locations).toContainEqual(
    expect.objectContaining({ locationId: shelf.id, onHand: 3 }),
  );
});
