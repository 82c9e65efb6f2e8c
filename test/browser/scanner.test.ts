import { useStore } from '../support/store.js';
import { times } from '../support/wait.js';
import { openConsole } from './browser.js';

const api = useStore();
let user, mug, tee, lamp, ada;

beforeAll(async () => {
  // They fill the first page of a search for TEE-1.
  const others = times(60, (n) => `TEE-1${n},Other tee ${n},1,9`);
  await api.must(200, 'POST', '/api/products/import', `sku,name,price,qty\n${others.join('\n')}`);
  tee = await api.product({ name: 'Plain tee', sku: 'TEE-1', quantityInStock: 9 });
  mug = await api.product({ name: 'Mug', sku: 'MUG-77', barcode: '4006381333931', quantityInStock: 9 });
  lamp = await api.product({ name: 'Lamp', sku: 'LAMP', barcode: '0036000291452', quantityInStock: 9 });
  await api.product({ name: 'Old mug', sku: 'MUG', isActive: false });
  await api.create('/api/customers', { name: 'Adam' });
  ada = await api.create('/api/customers', { name: 'Ada Lovelace', reference: 'C-1815' });
  user = await openConsole(api.url);
});
afterEach(() => expect(user.faults).toEqual([]));

const chosen = (name) => user.page.locator('.ant-select-content', { hasText: name }).waitFor();

async function startOrder() {
  await user.visit('/orders');
  await user.press('New order');
  await user.field('Product').click();
  await user.see('Other tee 0');
}

async function placeOrder() {
  expect(user.writes).toEqual([]);
  await user.press('Place order');
  await user.page.waitForURL(/orders\/\d+$/);
  const { lines, customerId } = await api.get(`/api${new URL(user.page.url()).hash.slice(1)}`);
  return { productIds: lines.map(({ productId }) => productId), customerId };
}

/** Keeps the page's requests waiting until the returned function is called. */
async function delay(pattern) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await user.page.route(pattern, (route) => released.then(() => route.continue()));
  return release;
}

test('a scan chooses the product with that barcode or SKU, and the customer with that reference', async () => {
  await startOrder();
  await user.scan('4006381333931');
  await chosen('Mug');
  await user.press('Add a line');
  await user.scan('tee-1', { ending: '\n\n' });
  await chosen('Plain tee');
  await user.press('Add a line');
  await user.scan('036000291452', { ending: '\t' });
  await chosen('Lamp');
  await user.field('Customer').click();
  await user.see('Adam');
  await user.scan('C-1815');
  await chosen('Ada Lovelace');
  expect(await placeOrder()).toEqual({ productIds: [mug.id, tee.id, lamp.id], customerId: ada.id });
});

test('a code that names no product for sale chooses none, and says why', async () => {
  await startOrder();
  await user.scan('LAMP');
  await chosen('Lamp');
  await user.scan('96385074');
  await user.see('No product matches “96385074”');
  await user.scan('MUG');
  await user.see('Old mug is inactive');
  await user.scan('MUG-7');
  await user.see('No product has the code “MUG-7”');
  await user.scan('NONE');
  await user.see('No product matches “NONE”');
  await user.press('Place order');
  await user.field('Product').focus();
  await user.scan('MUG-77');
  await chosen('Mug');
  expect((await placeOrder()).productIds).toEqual([mug.id]);
});

test("a person's Enter takes the only match, or else the one that they went to", async () => {
  await startOrder();
  await user.type('plain\n');
  await chosen('Plain tee');
  await user.field('Customer').focus();
  await user.type('ada\n');
  await user.see('Several customers match “ada”');
  await user.page.getByTitle('Ada Lovelace').waitFor();
  for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await user.page.keyboard.press(key);
  expect(await placeOrder()).toEqual({ productIds: [tee.id], customerId: ada.id });
});

test('an order waits for a slow answer, and a late answer does not replace a newer one', async () => {
  await startOrder();
  const answerLamp = await delay(/code=LAMP/);
  await user.scan('LAMP');
  await user.scan('MUG-77');
  await chosen('Mug');
  const answered = user.page.waitForResponse(/code=LAMP/);
  answerLamp();
  await answered;

  const answerAda = await delay(/reference=C-1815/);
  await user.field('Customer').focus();
  await user.scan('C-1815');
  await user.press('Place order');
  await user.see('Looking for “C-1815”');
  answerAda();
  await chosen('Ada Lovelace');
  expect(await placeOrder()).toEqual({ productIds: [mug.id], customerId: ada.id });
});

test('no scan is booked as a change of stock, while typed and pasted numbers are', async () => {
  const product = await api.product();
  await user.visit(`/products/${product.id}`);
  for (const [code, manner] of [
    ['96385074', { gapMs: 200 }],
    ['036000291452', {}],
    ['4006381333931', { gapMs: 70 }],
    ['42', { gapMs: 30 }],
    ['10442', { gapMs: 50, ending: '\n\n' }],
    ['10442', { ending: '\t' }],
    ['AB-123', {}],
  ] as const) {
    await user.press('Adjust stock');
    await user.field('Change').focus();
    await user.scan(code, manner);
    await user.press('Book');
    await user.see(/looks like a (barcode|scanned code)/);
    await user.page.locator('.ant-modal-close').click();
    await user.dialogClosed();
  }
  expect(user.writes).toEqual([]);

  await user.press('Adjust stock');
  await user.field('Change').focus();
  await user.scan('10442');
  await user.type('120\n', 70);
  await user.dialogClosed();
  await user.press('Adjust stock');
  await user.field('Change').fill('10000');
  await user.type('\n');
  await user.dialogClosed();
  expect((await api.reread(product)).quantityInStock).toBe(10120);
});

test('a scan fills a text field without sending its dialog, and is no payment', async () => {
  const order = await api.order([[await api.product({ price: 5000, quantityInStock: 1 }), 1]]);
  await user.visit(`/orders/${order.id}`);
  await user.press('Ship');
  await user.field('Tracking number').focus();
  await user.scan('1Z999AA10123456784', { ending: '\n\n' });
  await user.field('Carrier').focus();
  await user.type('UPS\n');
  await user.dialogClosed();
  expect(await api.all(`/api/orders/${order.id}/shipments`)).toMatchObject([
    { carrier: 'UPS', trackingNumber: '1Z999AA10123456784' },
  ]);

  await user.press('Record payment');
  await user.field('Amount').selectText();
  await user.scan('1044');
  await user.see('looks like a scanned code');
  expect(user.writes).toEqual([`/api/orders/${order.id}/shipments`]);
});
