import { booksOf } from '../support/books.js';
import { orderOf } from '../support/client.js';
import { useStore } from '../support/store.js';
import { times } from '../support/wait.js';

const api = useStore();
const books = booksOf(api);
const INCLUSIVE = { pricesIncludeTax: true };
const BY_DOCUMENT = { taxRounding: 'document' };
const edit = async ({ id }, body) => (
  await api.must(204, 'PATCH', `/api/orders/${id}`, body),
  api.get(`/api/orders/${id}`)
);

beforeEach(() => books.configure({ pricesIncludeTax: false, taxRounding: 'line', shippingTaxRate: 0 }));

const NETS = [140.8, 16.16, 167.64, 88.74, 36.75, 56.5, 83.34, 190.31, 64.21, 64.46];

test.each([
  ['a shelf price', INCLUSIVE, [[9.99, 0.2]], {}, { total: 9.99, tax: 1.67, subtotal: 8.32 }],
  ['taxed shipping', {}, [[100, 0.2]], { shippingAmount: 10, shippingTaxRate: 0.2 }, { tax: 22, total: 132 }],
  [
    "the store's rate on shipping",
    { shippingTaxRate: 0.2 },
    [[100, 0.2]],
    { shippingPrice: 10 },
    { tax: 22, total: 132 },
  ],
  [
    'a shelf price for shipping',
    { ...INCLUSIVE, shippingTaxRate: 0.2 },
    [[9.99, 0.2]],
    { shippingPrice: 4.99 },
    { total: 14.98, shippingAmount: 4.16, shippingTax: 0.83 },
  ],
  [
    'net shipping beside shelf prices',
    { ...INCLUSIVE, ...BY_DOCUMENT, shippingTaxRate: 0.2 },
    [[12, 0.2]],
    { shippingAmount: 5 },
    { total: 18, tax: 3 },
  ],
  ['small lines', {}, times(20, () => [0.55, 0.19]), {}, { tax: 2 }],
  ['small lines by document', BY_DOCUMENT, times(20, () => [0.55, 0.19]), {}, { tax: 2.09 }],
  [
    'two rates',
    {},
    [
      [800, 0.25],
      [800, 0.1],
    ],
    { shippingAmount: 100, shippingTaxRate: 0.25 },
    {
      total: 2005,
      taxes: [
        { rate: 0.1, net: 800, tax: 80 },
        { rate: 0.25, net: 900, tax: 225 },
      ],
    },
  ],
  ['ten lines by document', BY_DOCUMENT, NETS.map((net) => [net, 0.21]), {}, { tax: 190.87, total: 1099.78 }],
  [
    'a discount',
    {},
    [
      [60, 0.2],
      [40, 0.05],
    ],
    { discountAmount: 10 },
    {
      tax: 12.6,
      lines: [
        { net: 54, discountAmount: 6 },
        { net: 36, discountAmount: 4 },
      ],
    },
  ],
  ['a discount on shelf prices', INCLUSIVE, times(3, () => [10, 0.2]), { discountAmount: 10 }, { total: 20 }],
])('%s: the order, its list and its invoice agree', async (_name, settings, lines, fields, expected) => {
  await books.configure(settings);
  const order = await books.order(lines, fields);
  expect(order).toMatchObject(expected);
  expect(await api.get(`/api/orders/${order.id}`)).toEqual(order);
  expect((await api.get('/api/orders?sort=-id&pageSize=1')).items).toEqual([order]);

  const invoice = await api.get(`/api/invoices/${(await api.ship(order)).invoiceId}`);
  expect(invoice).toMatchObject({ ...expected, taxes: order.taxes });
  expect(await books.invoicesOf(order)).toEqual([invoice]);
});

test('each of three items at a shelf price is invoiced and credited at that price', async () => {
  await books.configure(INCLUSIVE);
  const order = await books.order([[9.99, 0.2, 3]]);
  for (let n = 0; n < 3; n++) await api.ship(order, books.part(order, 1));
  for (let n = 0; n < 3; n++) await api.create(`/api/orders/${order.id}/returns`, books.part(order, 1));
  const documents = [...(await books.invoicesOf(order)), ...(await api.all(`/api/credit-notes?orderId=${order.id}`))];
  expect(documents.map(({ total }) => total)).toEqual(times(6, () => 9.99));
});

test('an order keeps the rules of its day and its quoted shipping, also when it is sent back as it was read', async () => {
  await books.configure({ ...INCLUSIVE, ...BY_DOCUMENT, shippingTaxRate: 0.2 });
  const order = await books.order(
    [
      [9.99, 0.2],
      [0.55, 0.19, 3],
    ],
    { shippingPrice: 4.95, discountAmount: 1, note: 'Ring twice' },
  );
  await books.configure({ pricesIncludeTax: false, taxRounding: 'line', shippingTaxRate: 0.5 });
  const same = { ...order, updatedAt: expect.any(String) };
  expect(await edit(order, { ...order, lines: order.lines.toReversed() })).toEqual(same);
  expect(await edit(order, { reference: null })).toEqual(same);
  expect((await edit(order, { shippingTaxRate: 0.07 })).total).toBe(15.59);
  expect((await edit(order, { discountAmount: 0, shippingPrice: 2 })).total).toBe(13.64);
});

describe('an exempt customer', () => {
  let exempt, product;
  beforeEach(async () => {
    await books.configure({ ...INCLUSIVE, shippingTaxRate: 0.2 });
    exempt = await books.customer({ taxExemptReason: 'Reverse charge', taxId: 'DE1', paymentTermDays: 7 });
    product = await books.service(12, { taxRate: 0.2 });
  });

  test('pays the catalogue price without its tax, and gets their own terms', async () => {
    const order = await api.order([[product, 2]], { customerId: exempt.id, shippingAmount: 5 });
    expect(order).toMatchObject({ total: 25, taxes: [{ rate: 0, net: 25, tax: 0 }], lines: [{ unitPrice: 10 }] });
    const invoice = await api.get(`/api/invoices/${(await api.ship(order)).invoiceId}`);
    expect(invoice).toMatchObject({ taxExemptReason: 'Reverse charge', billTo: { taxId: 'DE1' } });
    expect(Math.round((Date.parse(invoice.dueAt) - Date.parse(invoice.createdAt)) / 86_400_000)).toBe(7);
  });

  test('pays tax where a line states a rate', async () => {
    expect(await api.order([[product, 1, { taxRate: 0.2 }]], { customerId: exempt.id })).toMatchObject({
      total: 12,
      tax: 2,
    });
  });

  test.each([false, true])(
    'brings the exemption to an order, and takes it away again (whole body sent: %s)',
    async (isEchoed) => {
      const giveTo = async (order, customerId) =>
        edit(order, { ...(isEchoed && (await api.get(`/api/orders/${order.id}`))), customerId });
      const order = await api.order(
        [
          [product, 1],
          [product, 1, { unitPrice: 6 }],
        ],
        { shippingPrice: 6 },
      );
      expect(await giveTo(order, exempt.id)).toMatchObject({
        total: 20,
        tax: 0,
        taxExemptReason: 'Reverse charge',
      });
      expect(await giveTo(order, null)).toMatchObject({ total: 24, tax: 4, taxExemptReason: null });
    },
  );
});

test.each([
  [{ discountAmount: 10.01 }, 'discountAmount'],
  [{ discountAmount: 0.001 }, 'discountAmount'],
  [{ shippingAmount: 1, shippingPrice: 1 }, 'shippingPrice'],
  [{ shippingTaxRate: 20 }, 'shippingTaxRate'],
])('%j is refused, and stores nothing', async (fields, field) => {
  const product = await api.product({ price: 10, quantityInStock: 1 });
  expect((await api.must(400, 'POST', '/api/orders', { ...orderOf([product, 1]), ...fields })).errors[0].field).toBe(
    field,
  );
  expect((await api.reread(product)).quantityReserved).toBe(0);
});

test('an empty reason in an import makes no customer exempt', async () => {
  const file = JSON.stringify([{ name: 'Taxed', taxExemptReason: '' }]);
  const { preview } = await api.must(200, 'POST', '/api/customers/import?dryRun=true', file);
  expect(preview).toMatchObject([{ name: 'Taxed', taxExemptReason: null }]);
});

test('a quote has the figures of the order, and neither needs nor takes stock', async () => {
  const product = await api.product({ price: 9.99, taxRate: 0.2, quantityInStock: 3 });
  const body = { ...orderOf([product, 3]), discountAmount: 1.5, shippingPrice: 4.9 };
  const quote = await api.must(200, 'POST', '/api/orders/quote', body);
  expect(await api.create('/api/orders', body)).toMatchObject(quote);
  expect(await api.must(200, 'POST', '/api/orders/quote', body)).toEqual(quote);
});
