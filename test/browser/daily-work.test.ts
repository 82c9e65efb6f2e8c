import { orderOf } from '../support/client.js';
import { textOf } from '../support/pdf.js';
import { useStore } from '../support/store.js';
import { openConsole } from './browser.js';

const api = useStore();
let user;

beforeAll(async () => {
  const { key } = await api.create('/api/api-keys', { name: 'Office', role: 'staff' });
  user = await openConsole(api.url, 'en-US', { key });
});
afterEach(() => expect(user.faults).toEqual([]));

const shownRecord = () => api.get(`/api${new URL(user.page.url()).hash.slice(1)}`);

test('a seller takes an order with a running total, finds it, edits it, takes goods back and cancels the rest', async () => {
  await api.create('/api/shipping-rates', { carrier: 'Owl', service: 'Night', amount: 6 });
  await api.create('/api/customers', { name: 'Ada Lovelace' });
  const lamp = await api.product({ name: 'Lamp', price: 50, taxRate: 0.2, quantityInStock: 9 });
  await user.visit('/orders');
  await user.press('New order');
  await user.choose('Customer', 'Ada');
  await user.choose('Product', 'Lamp');
  await user.fill({
    Reference: 'PHONE-7',
    Quantity: 2,
    Discount: 10,
    'Order discount': 10,
    Street: '1 Way',
    'Postal code': 3000,
    City: 'Bern',
  });
  await user.choose('Country', 'Switzerland');
  await user.press('Get shipping quotes');
  await user.press('Owl Night: \\$6.00');
  await user.see('$102.00', user.page.getByRole('status', { name: 'Running total' }));
  await user.submit('Place order');
  await user.see(/1 Way\s+3000 Bern\s+Switzerland/);
  await user.see('Unpaid', user.section('Payment'));
  expect(await shownRecord()).toMatchObject({ total: 102, shippingAmount: 6, customerName: 'Ada Lovelace' });

  const other = await api.order([[await api.product({ quantityInStock: 1 }), 1]]);
  await user.go('Orders');
  await user.row(`Order ${other.id}`).waitFor();
  await user.fill({ 'Reference, customer or product': 'lovelace lamp' });
  await user.row(`Order ${other.id}`).waitFor({ state: 'detached' });
  await user.row('PHONE-7').getByRole('link').first().click();
  await user.press('Edit');
  await user.fill({ Quantity: 3 });
  await user.submit('Save');
  await user.see('$156.00', user.section('Lines'));
  await user.press('Ship');
  await user.fill({ Quantity: 2 });
  await user.submit('Ship and invoice');
  await user.press('Return');
  await user.fill({ Quantity: 1, Reason: 'Too bright' });
  await user.submit('Take back and credit');
  await user.press('Cancel');
  await user.submit('Cancel the order');
  await user.see('Cancelled', user.section('Timeline'));
  expect(await shownRecord()).toMatchObject({
    status: 'cancelled',
    lines: [{ quantity: 3, quantityShipped: 2, quantityReturned: 1 }],
  });
  expect(await api.reread(lamp)).toMatchObject({ quantityInStock: 8, quantityReserved: 0 });
});

test('a buyer orders from the reorder report, edits and prints the order, and receives it in parts with lots', async () => {
  const supplier = await api.create('/api/suppliers', { name: 'Hill Farm' });
  const honey = await api.product({
    name: 'Honey',
    tracking: 'lot',
    cost: 4,
    reorderLevel: 5,
    supplierId: supplier.id,
  });
  await user.visit('/reorder');
  await user.press('Order these', user.section('Hill Farm'));
  await user.submit('Create');
  await user.press('Edit');
  await user.fill({ Quantity: 30, 'Unit cost': 3.5 });
  await user.submit('Save');
  await user.see('$105.00');
  expect((await textOf(await user.openPdf('Print'))).join()).toMatch(/Hill Farm[^]*Honey/);

  for (const [lot, quantity, status] of [
    ['H-1', 12, 'Partially received'],
    ['H-2', 18, 'Received'],
  ]) {
    await user.press('Receive');
    await user.press('Add a lot');
    await user.fill({ Lot: lot, 'How many': quantity, 'Expires on': '2099-05-01' });
    await user.submit('Book them in');
    await user.page.locator('.page-head .status').getByText(status, { exact: true }).waitFor();
  }
  await user.press('Void', user.row('18 × Honey', user.section('Receipts')));
  await user.submit('Void the receipt');
  await user.press('Send back');
  await user.see('of 12');
  await user.press('Add a lot');
  await user.fill({ Lot: 'H-1', 'How many': 2 });
  await user.submit('Book them out');
  expect(await api.all(`/api/lots?productId=${honey.id}&inStock=true`)).toMatchObject([
    { code: 'H-1', onHand: 10, expiresOn: '2099-05-01' },
  ]);
});

test('a bookkeeper records, reverses and refunds payments, credits, and downloads every report', async () => {
  const customer = await api.create('/api/customers', { name: 'Babbage Ltd' });
  const gear = await api.product({ name: 'Gear', sku: 'GEAR', price: 100, cost: 60, taxRate: 0.1, quantityInStock: 5 });
  const order = await api.order([[gear, 1]], { customerId: customer.id });
  await api.create(`/api/orders/${order.id}/shipments`, {});
  await user.visit('/invoices');
  await user.choose('Show', 'Unpaid');
  await user.press('Record payment', user.row('Babbage'));
  await user.fill({ Amount: 11, Method: 'Slip' });
  await user.submit('Record');
  await user.see('$99.00', user.row('Babbage'));
  await user.go('Payments');
  await user.press('Reverse', user.row('Slip'));
  await user.submit('Reverse the payment');
  await user.press('Record payment');
  await user.choose('Customer', 'Babbage');
  await user.fill({ Amount: 130, Method: 'Transfer' });
  await user.submit('Record');
  await user.press('Refund', user.row('Transfer'));
  await user.submit('Record the refund');
  await user.see('$20.00', user.section('Refunds'));

  await user.visit(`/orders/${order.id}`);
  await user.press('Credit');
  await user.fill({ Gear: 10, Reason: 'Scratched' });
  await user.submit('Raise the credit note');
  await user.see('$11.00', user.section('Credit notes'));
  await user.go('Babbage Ltd');
  await user.see(/Closing balance\s*-\$11.00/, user.section('Statement'));
  expect((await textOf(await user.download('Download statement'))).join()).toContain('Babbage Ltd');

  for (const [route, row, figure, inFile] of [
    ['/reports?groupBy=product', 'Gear', '$30.00', /GEAR,Gear,1,90,60,30/],
    ['/reports/tax', '10%', '$9.00', /0\.1,90,9/],
    ['/reports/receivables', 'Babbage', '-$11.00', /Babbage Ltd.*,-11/],
    ['/reports/valuation', 'Gear', '$240.00', /GEAR,4,240/],
  ]) {
    await user.visit(route);
    await user.see(figure, user.row(row));
    expect(`${await user.download('Download')}`).toMatch(inFile);
  }
});

test('a shipment is voided, an adjustment reversed and stock revalued where they are seen', async () => {
  const vase = await api.product({ name: 'Vase', cost: 5, quantityInStock: 4 });
  const order = await api.order([[vase, 1]]);
  await api.create(`/api/orders/${order.id}/shipments`, {});
  await api.create('/api/stock/adjustments', { productId: vase.id, quantity: 70, reason: 'A slip' });
  await user.visit(`/orders/${order.id}`);
  await user.press('Void');
  await user.submit('Void the shipment');
  await user.go('Vase');
  await user.press('Reverse', user.row('A slip', user.section('Movements')));
  await user.submit('Reverse the movement');
  await user.press('Revalue');
  await user.fill({ 'Unit cost': 6 });
  await user.submit('Save');
  expect((await api.all('/api/reports/valuation')).find(({ productId }) => productId === vase.id)).toMatchObject({
    quantity: 4,
    value: 24,
  });
});

test("another product on a line has its own price, and an edit warns of somebody else's line", async () => {
  const [cup, pot] = [
    await api.product({ name: 'Cup', price: 9, quantityInStock: 9 }),
    await api.product({ name: 'Teapot', price: 70, quantityInStock: 9 }),
  ];
  const order = await api.order([[cup, 1]]);
  await user.visit(`/orders/${order.id}`);
  await user.press('Edit');
  await user.choose('Product', 'Teapot');
  await user.see('$70.00', user.page.getByRole('status', { name: 'Running total' }));
  await api.must(204, 'PATCH', `/api/orders/${order.id}`, orderOf([cup, 1], [pot, 5]));
  await user.press('Save');
  await user.see('Meanwhile somebody has changed the lines');
  await user.submit('Save');
  expect(await shownRecord()).toMatchObject({ total: 70, lines: [{ productId: pot.id }] });
});
