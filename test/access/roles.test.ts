import { orderOf } from '../support/client.js';
import { operations } from '../support/openapi.js';
import { useStore } from '../support/store.js';

const api = useStore();

/** Who may call what, stated apart from the code. A route that is missing here fails the test. */
const RULES = {
  'anonymous admin staff viewer customer': `GET /health, GET /health/live, POST /api/auth/login`,
  'admin staff viewer customer': `
    GET /api/auth/me, POST /api/auth/logout, GET /api/dashboard/{customerId},
    GET /api/products, GET /api/products/{id}, GET /api/products/search, GET /api/products/stream,
    GET /api/products/price/{min}-{max}, GET /api/products/category/{category}/price/{min}-{max},
    GET /api/products/category/{category}/{id}, GET /api/products/page, GET /api/products/page/{page},
    GET /api/products/list, GET /api/products/list/{pageSize}, GET /api/products/images/{path},
    GET /api/orders/{id}/returns, GET /api/orders/{id}/returns/{returnId}, GET /api/orders/{id}/shipping,
    GET /api/invoices/{id}/pdf, GET /api/credit-notes, GET /api/credit-notes/{id}, GET /api/credit-notes/{id}/pdf,
    GET /api/orders, GET /api/orders/stream, GET /api/orders/{id},
    GET /api/orders/{id}/shipments/{shipmentId}/pdf,
    GET /api/orders/{id}/shipments, GET /api/orders/{id}/shipments/{shipmentId},
    GET /api/invoices, GET /api/invoices/{id}, GET /api/invoices/{id}/payments, GET /api/invoices/{id}/payments/{paymentId},
    GET /api/invoices/stream, GET /api/credit-notes/stream, GET /api/orders/{id}/pdf, GET /api/store,
    GET /api/payments, GET /api/payments/stream, GET /api/payments/{id},
    GET /api/refunds, GET /api/refunds/stream, GET /api/refunds/{id},
    GET /api/customers/{id}/statement, GET /api/customers/{id}/statement/pdf`,
  'admin staff customer': `POST /api/orders`,
  'admin staff viewer': `
    POST /api/auth/password, GET /api/events, GET /api/events/stream, GET /api/imports/{id},
    GET /api/customers/stream, GET /api/suppliers/stream,
    GET /api/suppliers, GET /api/suppliers/{id}, GET /api/purchase-orders, GET /api/purchase-orders/{id},
    GET /api/purchase-orders/{id}/receipts, GET /api/purchase-orders/{id}/receipts/{receiptId},
    GET /api/purchase-orders/{id}/pdf, GET /api/purchase-orders/{id}/returns, GET /api/purchase-orders/{id}/returns/{returnId},
    GET /api/lots, GET /api/lots/stream, GET /api/lots/{id}, GET /api/lots/{id}/trace, GET /api/lots/{id}/label.pdf,
    GET /api/scan, GET /api/products/{id}/label.pdf, GET /api/orders/{id}/pick-list, GET /api/orders/{id}/pick-list.pdf,
    GET /api/stock/levels, GET /api/stock/transfers, GET /api/stock/transfers/{id}, GET /api/stocktakes, GET /api/stocktakes/{id},
    GET /api/reports/valuation, GET /api/reports/sales, GET /api/reports/reorder,
    GET /api/reports/tax, GET /api/reports/receivables, GET /api/history,
    GET /api/payments/{id}/allocations/{allocationId}, GET /api/credit-notes/{id}/allocations/{allocationId},
    GET /api/shipping-rates, GET /api/shipping-rates/{id},
    GET /metrics, GET /api/products/low-stock, GET /api/products/{id}/stock,
    GET /api/customers, GET /api/customers/{id}, GET /api/locations, GET /api/locations/{id},
    GET /api/stock/movements, GET /api/stock/movements/stream, GET /api/stock/movements/{id}, GET /api/stock/audit`,
  'admin staff': `
    POST /api/products, PUT /api/products/{id}, PATCH /api/products/{id}, DELETE /api/products/{id},
    PATCH /api/products/{id}/stock, POST /api/products/import,
    POST /api/customers/import, POST /api/suppliers/import,
    PUT /api/products/images/{path}, DELETE /api/products/images/{path},
    POST /api/customers, PUT /api/customers/{id}, PATCH /api/customers/{id}, DELETE /api/customers/{id},
    POST /api/customers/{id}/tokens, DELETE /api/customers/{id}/tokens,
    POST /api/orders/{id}/returns, POST /api/stock/transfers,
    POST /api/suppliers, PUT /api/suppliers/{id}, PATCH /api/suppliers/{id}, DELETE /api/suppliers/{id},
    POST /api/purchase-orders, POST /api/purchase-orders/{id}/receipts, POST /api/purchase-orders/{id}/cancel,
    PATCH /api/purchase-orders/{id}, POST /api/purchase-orders/{id}/receipts/{receiptId}/void,
    POST /api/purchase-orders/{id}/returns, POST /api/purchase-orders/{id}/returns/{returnId}/void,
    POST /api/orders/quote, POST /api/orders/quote/shipping, PATCH /api/lots/{id}, POST /api/stock/revaluations, POST /api/stock/movements/{id}/reverse,
    PATCH /api/orders/{id}/shipments/{shipmentId}, POST /api/orders/{id}/shipments/{shipmentId}/void,
    POST /api/stocktakes, POST /api/stocktakes/{id}/counts, POST /api/stocktakes/{id}/complete, POST /api/stocktakes/{id}/cancel,
    POST /api/locations, PUT /api/locations/{id}, PATCH /api/locations/{id}, DELETE /api/locations/{id},
    PATCH /api/orders/{id}, POST /api/orders/{id}/cancel, POST /api/orders/{id}/shipments,
    POST /api/orders/{id}/confirm, POST /api/invoices/{id}/payments, POST /api/stock/adjustments,
    POST /api/payments, POST /api/payments/{id}/allocations, POST /api/payments/{id}/reverse,
    POST /api/credit-notes, POST /api/credit-notes/{id}/allocations, POST /api/refunds, POST /api/refunds/{id}/reverse`,
  admin: `
    PATCH /api/store, POST /api/sample-shop,
    POST /api/webhooks, GET /api/webhooks, GET /api/webhooks/{id}, PATCH /api/webhooks/{id}, DELETE /api/webhooks/{id},
    POST /api/webhooks/{id}/rotate-secret, GET /api/webhooks/{id}/deliveries,
    POST /api/webhooks/{id}/deliveries/{deliveryId}/resend,
    POST /api/shipping-rates, PUT /api/shipping-rates/{id}, PATCH /api/shipping-rates/{id}, DELETE /api/shipping-rates/{id},
    POST /api/api-keys, GET /api/api-keys, GET /api/api-keys/{id}, DELETE /api/api-keys/{id},
    POST /api/users, GET /api/users, GET /api/users/{id}, PUT /api/users/{id}, PATCH /api/users/{id}, DELETE /api/users/{id}`,
};

const allowed = new Map(
  Object.entries(RULES).flatMap(([roles, routes]) => routes.split(',').map((route) => [route.trim(), roles])),
);
const callers = {};
let other, product, hidden;

beforeAll(async () => {
  product = await api.product({
    name: 'Shown',
    category: '1',
    cost: 7.7731,
    quantityInStock: 50,
    images: ['shown.gif'],
  });
  hidden = await api.product({ name: 'SECRET', sku: 'SECRET', category: '1', isActive: false, images: ['1'] });
  for (const path of ['shown.gif', '1']) await api.must(204, 'PUT', `/api/products/images/${path}`, 'GIF89a');
  other = await api.create('/api/customers', { name: 'SECRET' });
  const order = await api.order([[product, 1]], { customerId: other.id, reference: 'SECRET' });
  await api.create(`/api/invoices/${(await api.ship(order, { carrier: 'SECRET' })).invoiceId}/payments`, {
    amount: 1,
    reference: 'SECRET',
  });

  await api.create(`/api/orders/${order.id}/returns`, {
    lines: [{ lineId: order.lines[0].id, quantity: 1 }],
    reason: 'SECRET',
  });

  await api.create('/api/refunds', { creditNoteId: 1, amount: 1, reference: 'SECRET' });

  for (const role of ['admin', 'staff', 'viewer']) callers[role] = await api.asRole(role);
  callers.customer = await api.asCustomer(await api.create('/api/customers', { name: 'Me' }));
  callers.anonymous = api.as(null);
});

test('the table names exactly the routes that exist', () => {
  expect([...allowed.keys()].sort()).toEqual(operations.map(({ method, path }) => `${method} ${path}`).sort());
});

test.each(operations)('$method $path lets in just its roles', async ({ method, path }) => {
  const admitted = [];
  for (const role of ['anonymous', 'admin', 'staff', 'viewer', 'customer']) {
    // Logging out would end the token that the other tests use.
    const caller = role === 'customer' && path === '/api/auth/logout' ? await api.asCustomer(other) : callers[role];
    const response = await caller.open(path.replace(/\{\w+\}/g, '499'), { method });
    await response.body?.cancel();
    if (response.status !== (role === 'anonymous' ? 401 : 403)) admitted.push(role);
  }
  expect(admitted.join(' ')).toBe(allowed.get(`${method} ${path}`));
});

describe('a customer', () => {
  const readable = operations.filter(
    ({ method, path }) => method === 'GET' && allowed.get(`GET ${path}`)?.includes('customer'),
  );

  test.each(readable)("finds no cost, hidden product or other customer's record at $path", async ({ path }) => {
    const route = path.replace(/\{\w+\}/g, '1');
    // Staff read first, so that any cache is filled with what they may see.
    expect((await api.send('GET', route)).status).toBeLessThan(500);
    for (const each of path.endsWith('/stream') ? [route, `${route}?format=csv`] : [route]) {
      const { status, text } = await callers.customer.send('GET', each);
      expect(text).not.toMatch(/SECRET|7\.7731|\bcost\b|supplier/i);
      if (/^\/api\/(orders|invoices|credit-notes|payments|refunds|customers|dashboard|products\/images)\/\{/.test(path))
        expect(status).toBe(404);
    }
  });

  test('cannot tell an inactive product from none', async () => {
    await api.reread(hidden);
    await callers.customer.must(404, 'GET', `/api/products/${hidden.id}`);
    expect(await callers.customer.all('/api/products?isActive=false')).toEqual([]);
    await callers.customer.must(422, 'POST', '/api/orders', orderOf([hidden, 1]));
    await callers.customer.must(400, 'GET', '/api/products?sort=cost');
  });

  test('does not spoil the cache for staff', async () => {
    const fresh = await api.product({ cost: 3 });
    expect(await callers.customer.reread(fresh)).not.toHaveProperty('cost');
    expect((await api.reread(fresh)).cost).toBe(3);
  });

  test('orders for themselves, at catalogue prices only', async () => {
    const { customerId } = await callers.customer.get('/api/auth/me');
    const order = await callers.customer.order([[product, 2]]);
    expect(order).toMatchObject({ customerId, total: 2 });
    expect(await callers.customer.all('/api/orders')).toEqual([order]);
    await callers.customer.must(400, 'POST', '/api/orders', orderOf([product, 0.004]));
    const { lines } = orderOf([product, 1]);
    const onLines = [{ unitPrice: 0 }, { discount: 1 }, { taxRate: 0 }].map((terms) => orderOf([product, 1, terms]));
    const onOrder = ['shippingAmount', 'shippingPrice', 'shippingTaxRate', 'discountAmount'].map((field) => ({
      lines,
      [field]: 0,
    }));
    for (const body of [...onLines, ...onOrder, { lines, customerId: other.id }]) {
      await callers.customer.must(403, 'POST', '/api/orders', body);
    }
  });

  test('sees their own dashboard without costs, and the images of active products', async () => {
    const newcomer = await api.create('/api/customers', { name: 'New' });
    const client = await api.asCustomer(newcomer);
    const { recommendations } = await client.get(`/api/dashboard/${newcomer.id}`);
    expect(recommendations.map((each) => [each.name, 'cost' in each])).toEqual([['Shown', false]]);
    await client.get('/api/products/images/shown.gif');
  });

  test("does not get the answer stored under another caller's Idempotency-Key", async () => {
    const send = (caller) =>
      caller.must(201, 'POST', '/api/orders', orderOf([product, 1]), { 'idempotency-key': 'same' });
    expect((await send(api)).id).not.toBe((await send(callers.customer)).id);
  });
});
