import { lots, stockOf } from '../support/stock.js';
import { useStore } from '../support/store.js';

const api = useStore();
const { withLots } = stockOf(api);
const namesAt = async (route) => (await api.all(route)).map(({ name }) => name);
const search = (text) => namesAt(`/api/products/search?name=${encodeURIComponent(text)}`);
const scan = (code, status = 200) => api.must(status, 'GET', `/api/scan?code=${encodeURIComponent(code)}`);

test('search matches each word in any order, also in options', async () => {
  await api.product({ name: 'Blue Cotton Shirt', options: { Size: 'Petite' } });
  await api.product({ name: 'Shirt, Blue Linen', sku: 'X_100' });
  await api.product({ name: 'Blue Jeans', sku: 'XY100' });
  expect(await search('blue shirt')).toEqual(['Blue Cotton Shirt', 'Shirt, Blue Linen']);
  expect([await search('linen '), await search('x_1  BLÜE')]).toEqual([['Shirt, Blue Linen'], ['Shirt, Blue Linen']]);
  expect([await search('petite shirt'), await search('size')]).toEqual([['Blue Cotton Shirt'], []]);
});

test('names sort without their accents, across pages', async () => {
  for (const name of ['Birnen', 'Zucker', 'Äpfel']) {
    await api.product({ name, category: 'Food' });
    await api.create('/api/customers', { name });
  }
  for (const list of ['products?category=Food&', 'customers?'])
    expect(await namesAt(`/api/${list}sort=name&pageSize=1`)).toEqual(['Äpfel', 'Birnen', 'Zucker']);
});

test('orders are found by reference, customer and product, and name their customer', async () => {
  const [customer, product] = [
    await api.create('/api/customers', { name: 'Zoë Adler' }),
    await api.product({ name: 'Teapot', trackInventory: false }),
  ];
  const own = await api.order([[product, 1]], { customerId: customer.id, reference: 'WEB-778' });
  const other = await api.order([[product, 1]], { reference: '100%' });
  const found = async (text, caller = api) =>
    (await caller.all(`/api/orders?search=${encodeURIComponent(text)}`)).map(({ id }) => id);
  expect([own.customerName, await api.get(`/api/orders/${own.id}`)]).toEqual(['Zoë Adler', own]);
  expect(await Promise.all(['b-77', 'teapot zoe', 'teapot', '%', `#${other.id}`].map((text) => found(text)))).toEqual([
    [own.id],
    [own.id],
    [own.id, other.id],
    [other.id],
    [other.id],
  ]);
  expect(await found('teapot', await api.asCustomer(customer))).toEqual([own.id]);
});

test('a scan finds a SKU, a barcode of any length, a serial number and a GS1 string', async () => {
  const product = await withLots(lots(['L1', 1, '2099-01-31']), { sku: 'Scan-1', barcode: '036000291452', unit: 'g' });
  const laptop = await withLots(lots(['SN-42']), { tracking: 'serial' });
  for (const code of ['scan-1\n', '036000291452', '0036000291452', ']E000036000291452']) {
    expect(await scan(code)).toEqual({ product, lotCode: null, expiresOn: null, quantity: null });
  }
  expect(await scan('SN-42')).toMatchObject({ product: { id: laptop.id }, lotCode: 'SN-42', quantity: 1 });
  expect(await scan('(01)00036000291452(10)L1')).toMatchObject({ lotCode: 'L1', expiresOn: '2099-01-31' });
  expect(await scan('010003600029145210NEW\x1d172801003103000250')).toMatchObject({
    lotCode: 'NEW',
    expiresOn: '2028-01-31',
    quantity: 250,
  });

  expect((await scan('036000291453', 404)).detail).toContain('check digit');
  expect((await scan('(01)00036000291452(17)271301', 422)).code).toBe('invalid_gs1');
  await scan('(01)09506000134352', 404);
  await api.product({ sku: 'Twin', barcode: '0036000291452' });
  expect((await scan('036000291452', 409)).detail).toContain('Scan-1, Twin');
});
