import { useStore } from '../support/store.js';
import { openConsole } from './browser.js';

const api = useStore();

describe.each([
  ['en-US', '1,234'],
  ['de-DE', '1.234'],
])('in %s', (locale, ambiguous) => {
  let user;
  beforeAll(async () => void (user = await openConsole(api.url, locale)));
  afterEach(() => expect(user.faults).toEqual([]));

  test("a product's numbers are read with either decimal mark, and what is unclear is refused", async () => {
    await user.visit('/products');
    await user.press('New product');
    await user.field('Name').fill(locale);
    await user.field('Price').focus();
    await user.type('12,90');
    await user.field('Sale price').fill('9a');
    await user.field('Cost').fill('1.234,50 €');
    await user.field('Tax rate').fill('19,5');
    await user.field('Reorder level').fill("1'234.5");
    await user.field('Opening stock').fill(ambiguous);
    await user.press('Create');
    await user.see('This is not a number');
    await user.see('Write 1234, or');
    await user.see(/Read as 1234[.,]5/);
    expect(user.writes).toEqual([]);

    await user.field('Sale price').fill('');
    await user.field('Opening stock').fill('1 234');
    await user.press('Create');
    await user.dialogClosed();
    expect(await api.all(`/api/products/search?name=${locale}`)).toMatchObject([
      { price: 12.9, salePrice: null, cost: 1234.5, taxRate: 0.195, reorderLevel: 1234.5, quantityInStock: 1234 },
    ]);
  });

  test('numbers that are not touched are saved as they were', async () => {
    const numbers = { price: 1.234, salePrice: 0.0001, cost: 99999999999.9999, taxRate: 0.077, reorderLevel: 96385074 };
    const product = await api.product(numbers);
    await user.visit(`/products/${product.id}`);
    await user.press('Edit');
    await user.field('Name').fill('Renamed');
    await user.type('\t\t\t\t\t\t\t\t');
    await user.press('Save');
    await user.dialogClosed();
    expect(await api.reread(product)).toMatchObject({ ...numbers, name: 'Renamed' });
  });

  test('an adjustment, a quantity and a payment take a decimal comma', async () => {
    const product = await api.product({ name: `Flour ${ambiguous}`, price: 10, quantityInStock: 10 });
    await user.visit(`/products/${product.id}`);
    await user.press('Adjust stock');
    await user.field('Change').focus();
    await user.type('-2,5\n');
    await user.dialogClosed();

    await user.visit('/orders');
    await user.press('New order');
    await user.field('Product').fill(product.name);
    await user.page.getByTitle(product.name).click();
    await user.field('Quantity').fill('0,5');
    for (const button of ['Place order', 'Ship', 'Ship and invoice', 'Record payment']) await user.press(button);
    await user.field('Amount').fill('1,50');
    await user.press('Record');
    await user.dialogClosed();
    expect((await api.reread(product)).quantityInStock).toBe(7);
    expect((await api.all('/api/invoices')).sort((a, b) => b.id - a.id)[0]).toMatchObject({ total: 5, amountDue: 3.5 });
  });
});
