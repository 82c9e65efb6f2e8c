import { useStore } from '../support/store.js';
import { openConsole } from './browser.js';

const api = useStore({ WEBHOOK_ALLOW_PRIVATE: 'true' });
let user;

beforeAll(async () => void (user = await openConsole(api.url)));
afterEach(() => expect(user.faults).toEqual([]));

const PIXEL = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

test('the overview says what needs doing, and leads there', async () => {
  const customer = await api.create('/api/customers', { name: 'Slow Payer', paymentTermDays: 0 });
  const jam = await api.product({ name: 'Jam', tracking: 'lot', reorderLevel: 20 });
  const expiresOn = new Date(Date.now() + 10 * 86_400_000).toISOString().slice(0, 10);
  await api.create('/api/stock/adjustments', {
    productId: jam.id,
    quantity: 9,
    lots: [{ code: 'J-1', quantity: 9, expiresOn }],
  });
  const [shipped, waiting] = [await api.order([[jam, 1]], { customerId: customer.id }), await api.order([[jam, 2]])];
  await api.create(`/api/orders/${shipped.id}/shipments`, {});
  await api.sql("UPDATE invoices SET due_at = now() - interval '2 days'");

  for (const [tile, shown] of [
    ['Orders to ship', `Order ${waiting.id}`],
    ['Overdue invoices', 'Slow Payer'],
    ['Products to reorder', 'Jam'],
    ['Lots expiring', 'J-1'],
  ]) {
    await user.visit('/');
    await user.page.getByRole('img', { name: /Sales by day/ }).waitFor();
    await user.go(`${tile} 1`);
    await user.page.getByRole('group', { name: 'What needs doing' }).waitFor({ state: 'detached' });
    await user.row(shown).waitFor();
    expect(await user.page.locator('tbody tr').count()).toBe(1);
  }
});

test('a product gets its fields, an image, a variant and a kit, and its history says who did it', async () => {
  await api.create('/api/suppliers', { name: 'Pottery' });
  await user.visit('/products');
  await user.press('New product');
  await user.fill({
    Name: 'Cup',
    SKU: 'CUP-S',
    Barcode: '4006381333931',
    Category: 'Kitchen',
    Price: 8,
    'Sale price': 7,
    Cost: 3,
    'Tax rate': 7.7,
    'Weight in grams': 200,
    'Opening stock': 10,
    'Variant group': 'cup',
  });
  await user.choose('Supplier', 'Pottery');
  await user.press('Add an option');
  await user.fill({ Option: 'Size', Value: 'S' });
  await user.submit('Create');
  await user
    .section('Images')
    .locator('input')
    .setInputFiles({ name: 'cup.png', mimeType: 'image/png', buffer: PIXEL });
  await user.section('Variants of cup').locator('img').waitFor();
  await user.press('Edit');
  await user.fill({ Price: 9, 'Sale price': '' });
  await user.submit('Save');
  await user.see('Admin key', user.row('Price: $8.00 → $9.00'));

  await user.press('New variant');
  await user.fill({ Name: 'Large cup', SKU: 'CUP-L', Value: 'L' });
  await user.submit('Create');
  await user.page.getByRole('heading', { name: 'Large cup' }).waitFor();
  const common = {
    price: 9,
    salePrice: null,
    cost: 3,
    taxRate: 0.077,
    weightGrams: 200,
    supplierId: 1,
    category: 'Kitchen',
  };
  expect(await api.all('/api/products?group=cup')).toMatchObject([
    { ...common, options: { Size: 'S' }, quantityInStock: 10, images: [expect.stringMatching(/png$/)] },
    { ...common, options: { Size: 'L' }, quantityInStock: 0, barcode: null },
  ]);

  await user.visit('/products');
  await user.press('New product');
  await user.fill({ Name: 'Four cups', Price: 30 });
  await user.press('Add a component');
  await user.choose('Component', 'CUP-S');
  await user.fill({ 'In one kit': 4 });
  await user.submit('Create');
  await user.see('CUP-S', user.section('Components'));
  await user.see(/^Available 2\s*$/);
});

test('customers, locations, shipping rates, users, keys and webhooks are managed', async () => {
  await user.visit('/customers');
  await user.press('New customer');
  await user.fill({ Name: 'Ada', Street: '1 Way', City: 'Bern', 'Postal code': 3000 });
  await user.choose('Country', 'Switzerland');
  await user.submit('Create');
  await user.press('Edit');
  await user.fill({ City: 'Thun' });
  await user.submit('Save');
  await user.see('3000 Thun');

  for (const [page, noun, values, name, change, list] of [
    ['locations', 'location', { Name: 'Cellar' }, 'Cellar', { Name: 'Attic' }, 'locations'],
    [
      'shipping',
      'shipping rate',
      { Carrier: 'Owl', Service: 'Night', Price: 4 },
      'Owl',
      { Carrier: 'Attic' },
      'shipping-rates',
    ],
    [
      'users',
      'user',
      { Name: 'Bo', Email: 'bo@shop.example', Password: 'a long passphrase' },
      'Bo',
      { Name: 'Attic' },
      'users',
    ],
    ['webhooks', 'webhook', { Address: `${api.url}/hook` }, '/hook', { Address: `${api.url}/Attic` }, 'webhooks'],
  ]) {
    await user.visit(`/settings/${page}`);
    await user.press(`New ${noun}`);
    await user.fill(values);
    await user.submit('Create');
    await user.press('Edit', user.row(name));
    await user.fill(change);
    await user.submit('Save');
    expect(JSON.stringify(await api.all(`/api/${list}`))).toContain('Attic');
    await user.press('Delete', user.row('Attic'));
    await user.submit(`Delete the ${noun}`);
    expect(JSON.stringify(await api.all(`/api/${list}`))).not.toContain('Attic');
  }

  await user.visit('/settings/keys');
  await user.press('New key');
  await user.fill({ Name: 'Till' });
  await user.submit('Create');
  expect(await api.as(await user.page.locator('code').innerText()).get('/api/auth/me')).toMatchObject({
    role: 'staff',
  });
  await user.go('History');
  await user.see('Name: Till');
});
