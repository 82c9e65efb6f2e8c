import { ADMIN_KEY } from '../support/client.js';
import { lots, stockOf } from '../support/stock.js';
import { useStore } from '../support/store.js';

const api = useStore();
const { location, lot, lotsOf, withLots } = stockOf(api);
const upload = async (file, query = '') => (await api.send('POST', `/api/products/import${query}`, file)).body;
const bySku = async (sku) => (await api.all(`/api/products?sku=${sku}`))[0];
const messagesOf = (notes) => notes.map(({ message }) => message).join(' ');

test('a row counts its lot at its location, and a new product with lots tracks them', async () => {
  const shop = await location({ name: 'Shop' });
  const file = [
    'Artikelnummer;Name;Preis;Chargennummer;MHD;Bestand;Lagerort;Einheit',
    'JAM;Jam;3,50;L1;31.01.2099;4;Main;Glas',
    'JAM;Jam;3,50;L2;02/2099;6;Main;Glas',
    'JAM;Jam;3,50;L1;31.01.2099;1;Shop;Glas',
  ].join('\n');
  expect(await upload(file, '?dryRun=true')).toMatchObject({ created: 1, errors: [] });
  expect(messagesOf((await upload(file)).warnings)).toContain('tracks lots');
  const jam = await bySku('JAM');
  expect(jam).toMatchObject({ tracking: 'lot', quantityInStock: 11, unit: 'Glas' });
  expect(await api.all(`/api/lots?productId=${jam.id}`)).toMatchObject([
    { code: 'L1', expiresOn: '2099-01-31', locations: [{ onHand: 4 }, { locationId: shop, onHand: 1 }] },
    { code: 'L2', expiresOn: '2099-02-28', onHand: 6 },
  ]);
  expect(await upload(file)).toMatchObject({ unchanged: 1, updated: 0 });

  expect(await upload('sku,lot,expiry,qty\nJAM,L2,2001-01-01,6')).toMatchObject({ updated: 1 });
  expect((await bySku('JAM')).quantityAvailable).toBe(5);
  await upload('sku,qty\nJAM,4');
  expect(await lotsOf(jam)).toEqual({ L1: 4 });
});

test('serial numbers come one to a row, and a column that only numbers the rows is no harm', async () => {
  await upload('sku,name,price,tracking,Serial No\nPC,PC,1,serial,S1\nPC,PC,1,serial,S2');
  await upload('Serial No,sku,name,price,qty\n1,PEN,Pen,1,7\n2,INK,Ink,1,8');
  expect([await lotsOf(await bySku('PC')), await bySku('PEN')]).toMatchObject([
    { S1: 1, S2: 1 },
    { tracking: 'none', quantityInStock: 7 },
  ]);

  const room = await location({ name: 'Room' });
  expect(await upload('sku,serial,qty,location\nPC,S1,1,Room\nPC,S1,0,Main')).toMatchObject({ errors: [] });
  expect((await lot(await bySku('PC'), 'S1')).locations).toEqual([{ locationId: room, onHand: 1 }]);
});

test('the lots of a product that does not track them are added up, with a warning', async () => {
  const { sku } = await api.product();
  expect(messagesOf((await upload(`sku,batch,qty\n${sku},A,2\n${sku},B,3`)).warnings)).toContain('left out');
  expect(await bySku(sku)).toMatchObject({ tracking: 'none', quantityInStock: 5 });
});

test.each([
  ['lot', 'qty\n$,9', 'needs a lot'],
  ['lot', 'lot,qty\n$,A,0', 'unreserved'],
  ['lot', 'lot,qty\n$,B,1\n$,B,2', 'same lot'],
  ['lot', 'lot,expiry,qty\n$,B,01/02/2099,1', 'day or the month'],
  ['lot', 'lot,qty,quantityStep\n$,B,0.5,1', 'multiple'],
  ['lot', 'tracking\n$,none', 'has stock'],
  ['serial', 'serial,qty\n$,B,2', 'other than once'],
])('with tracking %s, %j is an error of its row', async (tracking, file, cause) => {
  const product = await withLots(lots(['A']), { tracking });
  await api.order([[product, 1]]);
  expect(messagesOf((await upload(`sku,${file.replaceAll('$', product.sku)}`)).errors)).toContain(cause);
  expect(await lotsOf(product)).toEqual({ A: 1 });
});

test.each(['csv', 'json'])(
  'our own export as %s changes nothing here, and gives no kit any stock elsewhere',
  async (format) => {
    const fields = { group: format, unit: 'kg', quantityStep: 0.5, allowBackorder: true };
    const tea = await withLots(lots(['A', 4]), { ...fields, sku: `${format}-tea` });
    await api.product({ group: format, sku: `${format}-kit`, components: [{ productId: tea.id, quantity: 2 }] });
    const { text } = await api.send('GET', `/api/products/stream?format=${format}&group=${format}`);
    expect(await upload(text)).toMatchObject({ unchanged: 2, warnings: [], errors: [] });

    expect(messagesOf((await upload(text.replaceAll(`${format}-`, `new-${format}-`))).warnings)).toMatch(
      /OPENING.*was a kit/,
    );
    expect([await bySku(`new-${format}-tea`), await bySku(`new-${format}-kit`)]).toMatchObject([
      { ...fields, tracking: 'lot', quantityInStock: 4 },
      { quantityInStock: 0 },
    ]);
  },
);

test.each(['csv', 'json'])('the export of lots as %s changes nothing, and then puts counts back', async (format) => {
  const [jam, annex] = [await withLots(lots(['A', 6, '2099-01-01'], ['B', 4], ['C', 2])), await location()];
  const { transfer, adjust } = stockOf(api);
  await transfer(jam, 3, 1, annex, { lots: lots(['A', 1], ['C', 2]) });
  const exported = await fetch(`${api.url}/api/lots/stream?format=${format}&productId=${jam.id}`, {
    headers: { Authorization: `Bearer ${ADMIN_KEY}` },
  });
  const file = await exported.text();
  expect(await upload(file)).toMatchObject({ created: 0, updated: 0, unchanged: 1, errorCount: 0 });
  await adjust(jam, 5, { locationId: annex, lots: lots(['A', 5]) });
  expect(await upload(file)).toMatchObject({ updated: 1 });
  expect([await lotsOf(jam), (await lot(jam, 'A')).locations]).toEqual([
    { A: 6, B: 4, C: 2 },
    [
      { locationId: 1, onHand: 5 },
      { locationId: annex, onHand: 1 },
    ],
  ]);
});

test('a lot that is counted twice is named', async () => {
  const { errors } = await upload('sku,name,price,lot,quantity\nTWICE,Jam,3,J1,1\nTWICE,Jam,3,J2,1\nTWICE,Jam,3,J2,2');
  expect(errors).toMatchObject([{ line: 4, message: expect.stringMatching(/Lines 3 and 4 .*J2/) }]);
});
