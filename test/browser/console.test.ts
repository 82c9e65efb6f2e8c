import { useStore } from '../support/store.js';
import { times } from '../support/wait.js';
import { openConsole } from './browser.js';

const api = useStore();
let user;

beforeAll(async () => {
  await api.must(
    200,
    'POST',
    '/api/products/import',
    `sku,name,price\n${times(3000, (n) => `B${n},Bulk ${n},${n}`).join('\n')}`,
  );
  user = await openConsole(api.url);
});
afterEach(() => expect(user.faults).toEqual([]));

test('the table fills from the stream, sorts, filters and follows the stock, and one Back returns to it', async () => {
  await user.go('Products');
  await user.see(/^3,000 products$/);
  for (const direction of ['ascending', 'descending']) {
    await user.press('Price');
    await user.page.locator(`[aria-sort=${direction}]`).waitFor();
  }
  await user.see('$2,999.00');
  await user.fill({ Filter: '1234 bulk' });
  await user.see('1 of 3,000');
  await api.must(200, 'POST', '/api/products/import', 'sku,qty\nB1234,777');
  await user.see('777');
  await user.go('Bulk 1234');
  await user.see('Stock by location');
  await user.page.goBack();
  await user.see('1 of 3,000');
  expect(await user.field('Filter').inputValue()).toBe('1234 bulk');
});

test('a name made of HTML stays text, and objections show at their field', async () => {
  const name = '<img src=x onerror="throw 1"><b>Mug</b>';
  await user.press('New product');
  await user.fill({ Name: name, Price: -1 });
  await user.press('Create');
  await user.page.locator('.ant-form-item-explain-error', { hasText: 'must not be negative' }).waitFor();
  await user.fill({ Price: 5 });
  await user.submit('Create');
  await user.page.getByRole('heading', { name }).waitFor();
  expect(await user.page.locator('img').count()).toBe(0);
});

test("a form outlasts a click beside it, Escape and a sale, and warns once of somebody else's edit of its field", async () => {
  const product = await api.product({ quantityInStock: 9 });
  await user.visit(`/products/${product.id}`);
  await user.press('Edit');
  await user.fill({ Price: 6 });
  await user.page.mouse.click(20, 400);
  // Its question is answered with no.
  await user.page.keyboard.press('Escape');
  await api.order([[product, 2]]);
  await api.must(204, 'PATCH', `/api/products/${product.id}`, { category: 'Meanwhile' });
  await user.see(/^Reserved 2\s*$/);
  await user.submit('Save');
  expect(await api.reread(product)).toMatchObject({ price: 6, category: 'Meanwhile', quantityAvailable: 7 });
  await user.page.locator('button:focus', { hasText: 'Edit' }).waitFor();

  await user.see('$6.00', user.section('Details'));
  await user.press('Edit');
  await user.fill({ Price: 7 });
  await api.must(204, 'PATCH', `/api/products/${product.id}`, { price: 8 });
  await user.press('Save');
  await user.see('Meanwhile somebody has changed the price to 8');
  await user.submit('Save');
  expect((await api.reread(product)).price).toBe(7);
});

test('eight tabs share the sign-in and one stream, which the next takes over', async () => {
  const first = await openConsole(api.url);
  const tabs = [];
  for (let count = 0; count < 7; count++) {
    const tab = await first.page.context().newPage();
    await tab.goto(`${api.url}/#/customers`);
    await tab.getByText('No customers').waitFor();
    tabs.push(tab);
  }
  await api.create('/api/customers', { name: 'Ada' });
  for (const tab of tabs) await tab.getByText('Ada').waitFor();
  await first.page.close();
  await api.create('/api/customers', { name: 'Grace' });
  await tabs.at(-1).getByText('Grace').waitFor();
  await first.page.context().close();
});

test('a server that is away is noticed, and so is its return', async () => {
  await user.page.route('**/health', (route) => route.abort('connectionrefused'));
  await user.see('The server does not answer');
  await user.page.unroute('**/health');
  await user.page.getByText('The server does not answer').waitFor({ state: 'detached' });
  expect(await user.page.getByRole('alert').count()).toBe(0);
});

test('staff and viewers see only what they may do, and a deleted key is signed out', async () => {
  const order = await api.order([[await api.product({ quantityInStock: 1 }), 1]]);
  for (const [role, onOrder] of [
    ['staff', ['Ship', 'Pick list', 'Pro forma', 'Edit', 'Cancel', 'Take a payment']],
    ['viewer', ['Pick list', 'Pro forma']],
  ]) {
    const { id, key } = await api.create('/api/api-keys', { name: role, role });
    const other = await openConsole(api.url, 'en-US', { key });
    const buttons = () => other.page.getByRole('main').getByRole('button').allInnerTexts();
    await other.visit(`/orders/${order.id}`);
    await other.see('Still to pay');
    expect(await buttons()).toEqual(onOrder);
    await other.visit('/settings');
    expect(await buttons()).toEqual([]);
    expect(await other.page.getByRole('link', { name: /Users|API keys|Webhooks/ }).count()).toBe(0);
    await api.must(204, 'DELETE', `/api/api-keys/${id}`);
    await other.page.reload();
    await other.see('With a key');
    await other.page.context().close();
  }
});
