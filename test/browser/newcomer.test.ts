import { textOf } from '../support/pdf.js';
import { startStore } from '../support/store.js';
import { openConsole } from './browser.js';

test('a newcomer gets from an empty store to a paid invoice with their name on it', async () => {
  const api = await startStore();
  const user = await openConsole(api.url);
  await user.see('Step 1 of 3');
  await user.fill({ 'Shop name': 'Wool & Weft', Street: '1 Loom Lane', 'Postal code': 'LS1 4AP', City: 'Leeds' });
  await user.choose('Country', 'United Kingdom');
  await user.choose('Currency', 'GBP');
  await user.choose('Time zone', 'Europe/London');
  await user.field('My prices include tax').check();
  await user.press('Continue');
  await user.fill({ 'Your name': 'Ada Weaver', Email: 'ada@shop.example', Password: 'a long passphrase' });
  await user.press('Make the login');
  await user.page.getByRole('button', { name: 'Ada Weaver' }).waitFor();
  await user.go('Import a file');
  await user.drop(
    'Handle,Title,Option1 Name,Option1 Value,Variant SKU,Variant Inventory Qty,Variant Price\nscarf,Scarf,Colour,Red,RED,3,18.00\nscarf,,,Blue,BLUE,-1,18.00',
  );
  await user.see('is negative');
  await user.see('£18.00', user.row('Scarf - Red', user.section('The first rows, as they will be stored')));
  await user.press('Import');
  await user.see('Created 2 products');

  await user.go('Orders');
  await user.press('New order');
  await user.choose('Product', 'Scarf - Red');
  await user.fill({ Quantity: 4 });
  await user.press('Place order');
  await user.see('4 requested, 3 available');
  await user.fill({ Quantity: 2 });
  await user.submit('Place order');
  await user.press('Ship');
  await user.submit('Ship and invoice');
  await user.press('Record payment');
  await user.submit('Record');
  await user.see(/^Paid$/, user.section('Invoices'));
  expect((await textOf(await user.openPdf('Open invoice'))).join()).toMatch(/Wool & Weft[^]*1 Loom Lane/);
  expect(await api.get('/api/store')).toMatchObject({
    currency: 'GBP',
    timeZone: 'Europe/London',
    pricesIncludeTax: true,
  });
  expect(await api.all('/api/invoices')).toMatchObject([{ total: 36, status: 'paid' }]);
  expect(user.faults).toEqual([]);
});

test('a column that was not recognised is mapped by hand, and a skipped row has its reason', async () => {
  const api = await startStore();
  const user = await openConsole(api.url);
  await user.visit('/import');
  await user.drop('Name;Wieviel;Fach\nKanne;12,50;Küche\nTasse;viel;Küche');
  await user.see('No column was found for price');
  await user.choose('Price', 'Wieviel');
  await user.see(/viel.* is not a number/);
  await user.choose('Category', 'Fach');
  await user.see('Küche', user.section('The first rows, as they will be stored'));
  await user.press('Import without the faulty rows');
  await user.see('Created 1 product');
  expect(await api.all('/api/products')).toMatchObject([{ name: 'Kanne', price: 12.5, category: 'Küche' }]);
  expect(user.faults).toEqual([]);
});
