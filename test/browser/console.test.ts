import { ADMIN_KEY } from '../support/client.js';
import { useStore } from '../support/store.js';
import { times } from '../support/wait.js';
import { openPage } from './browser.js';

const api = useStore();
let page, faults;

// A button's spinner can still be fading out, and is then part of its name.
const press = (name) => page.getByRole('button', { name: new RegExp(`^(loading )?${name}$`) }).click();
const go = (name) => page.getByRole('link', { name, exact: true }).first().click();
const see = (text) => page.getByText(text).first().waitFor();
const fill = (label, value) => page.getByLabel(label, { exact: true }).and(page.locator('input')).fill(value);
const drop = (text) =>
  page.locator('input[type=file]').setInputFiles({ name: 'file.csv', mimeType: 'text/csv', buffer: Buffer.from(text) });
const dialogClosed = () => page.getByRole('dialog').waitFor({ state: 'detached' });

beforeAll(async () => void ({ page, faults } = await openPage()));
afterEach(() => expect(faults).toEqual([]));

test('a newcomer signs in, imports a Shopify file, sells an item and opens its invoice', async () => {
  await page.goto(api.url);
  await fill('API key', 'wrong');
  await page.keyboard.press('Enter');
  await see('is unknown');
  await fill('API key', ADMIN_KEY);
  await page.keyboard.press('Enter');
  await go('Import a file');
  await drop(
    'Handle,Title,Option1 Name,Option1 Value,Variant SKU,Variant Inventory Qty,Variant Price\nscarf,Scarf,Colour,Red,RED,3,18.00\nscarf,,,Blue,BLUE,-1,18.00',
  );
  await see('is negative');
  await press('Import');
  await see('Created 2 products');

  await go('Orders');
  await press('New order');
  await page.getByLabel('Product', { exact: true }).fill('red');
  await page.getByTitle(/Scarf - Red/).click();
  await fill('Quantity', '4');
  await press('Place order');
  await see('4 requested, 3 available');
  await fill('Quantity', '2');
  await press('Place order');
  await press('Ship');
  await press('Ship and invoice');
  await press('Record payment');
  await press('Record');
  await page.getByText('paid', { exact: true }).waitFor();
  const opened = page.waitForEvent('popup');
  await press('Open invoice');
  const tab = await opened;
  await tab.waitForURL(/^blob:/, { waitUntil: 'commit' });
  expect(await tab.evaluate(() => document.contentType)).toBe('application/pdf');
  await tab.close();
  expect((await api.get('/api/products?sku=RED')).items[0].quantityInStock).toBe(1);
});

test('a column that was not recognised is mapped by hand', async () => {
  await go('Import');
  await drop('Name;Wieviel\nKanne;12,50');
  await see('No column was found for price');
  await page.getByLabel('Price', { exact: true }).click();
  await page.getByTitle('Wieviel').click();
  await press('Import');
  await see('Created 1 products');
  expect((await api.get('/api/products/search?name=Kanne')).items[0].price).toBe(12.5);
});

test('the table fills from the stream, sorts, filters, and follows the stock', async () => {
  await api.must(
    200,
    'POST',
    '/api/products/import',
    `sku,name,price\n${times(3000, (n) => `B${n},Bulk ${n},${n}`).join('\n')}`,
  );
  await go('Products');
  await page.getByText('3,003 products', { exact: true }).waitFor();
  for (let clicks = 0; clicks < 2; clicks++) await page.getByRole('columnheader', { name: 'Price' }).click();
  await see('$2,999.00');
  await fill('Filter', 'bulk 1234');
  await see('1 of 3,003');
  await api.must(200, 'POST', '/api/products/import', 'sku,qty\nB1234,777');
  await see('777');
});

test('a name made of HTML stays text, objections show at the field, and a stale edit offers to reload', async () => {
  const name = '<img src=x onerror="throw 1"><b>Mug</b>';
  await press('New product');
  await fill('Name', name);
  await fill('Price', '-1');
  await press('Create');
  await page.locator('.ant-form-item-explain-error', { hasText: 'must not be negative' }).waitFor();
  await fill('Price', '5');
  await press('Create');
  await dialogClosed();
  await page.locator('button:focus', { hasText: 'New product' }).waitFor();
  await fill('Filter', 'onerror');
  await go(name);
  await page.getByRole('heading', { name }).waitFor();
  expect(await page.locator('img').count()).toBe(0);

  const [product] = await api.all('/api/products/search?name=onerror');
  await press('Edit');
  await fill('Price', '6');
  await api.must(204, 'PATCH', `/api/products/${product.id}`, { category: 'Meanwhile' });
  await press('Save');
  await press('Reload');
  await page.locator('input[value=Meanwhile]').waitFor();
  await fill('Price', '6');
  await press('Save');
  await dialogClosed();
  await press('Adjust stock');
  await fill('Change', '9');
  await page.keyboard.press('Enter');
  await page.locator('.recharts-area').waitFor();
  expect(await api.reread(product)).toMatchObject({ price: 6, category: 'Meanwhile', quantityInStock: 9 });
});

test("an order is cancelled from its customer's dashboard", async () => {
  const customer = await api.create('/api/customers', { name: 'Ada' });
  const order = await api.order([[await api.product({ quantityInStock: 1 }), 1]], { customerId: customer.id });
  await go('Customers');
  await go('Ada');
  await see('Scarf - Red');
  await go(`Order ${order.id}`);
  await press('Cancel');
  await press('Cancel the order');
  await dialogClosed();
  expect((await api.get(`/api/orders/${order.id}`)).status).toBe('cancelled');
});

test('a viewer signs in with a password on a tablet, cannot write, and is signed out once deleted', async () => {
  const user = await api.create('/api/users', {
    email: 'v@shop.example',
    password: 'a long passphrase',
    role: 'viewer',
  });
  await page.setViewportSize({ width: 768, height: 1024 });
  await press('Sign out');
  await page.getByRole('tab', { name: 'With a password' }).click();
  await fill('Email', user.email);
  await fill('Password', 'a long passphrase');
  await press('Sign in');
  await go('Overview');
  await page.locator('.recharts-bar').waitFor();
  await go('Products');
  await see('Scarf - Red');
  expect([
    await page.getByText('New product').count(),
    await page.evaluate(() => document.documentElement.scrollWidth),
  ]).toEqual([0, 768]);
  await api.must(204, 'DELETE', `/api/users/${user.id}`);
  await see('With a key');
});
