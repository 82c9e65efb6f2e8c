// Has a release write the store that compatibility.test.ts opens. Run it once for each new format:
//   node test/compatibility/record.js <the release's bin/inventrack.js> test/compatibility/format-N
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { brotliCompressSync, constants } from 'node:zlib';

const [command, target] = process.argv.slice(2).map((argument) => path.resolve(argument));
const folder = mkdtempSync(path.join(os.tmpdir(), 'inventrack-record-'));
const env = { PATH: process.env.PATH, DATA_DIR: path.join(folder, 'data'), PORT: '0', WEBHOOK_ALLOW_PRIVATE: 'true' };
const options = { cwd: folder, env };
const login = { email: 'mira@bikes.example', password: 'spokes and sprockets' };
const address = { line1: 'Kanalstraße 9', line2: null, city: 'Lübeck', postalCode: '23552', country: 'DE' };
let url, key;

async function serve(settings) {
  const server = spawn(process.execPath, [command], { ...options, env: { ...env, ...settings }, stdio: 'pipe' });
  url = undefined;
  createInterface(server.stdout).on('line', (line) => {
    url ??= /serving at (\S+)/.exec(line)?.[1];
    key ??= /Admin API key.*: (\S+)/.exec(line)?.[1];
  });
  while (!url || !key) await sleep(100);
  return () => server.kill() && once(server, 'exit');
}

async function call(method, route, body, headers) {
  const response = await fetch(`${url}/api/${route}`, {
    method,
    body: typeof body === 'object' ? JSON.stringify(body) : body,
    headers: { authorization: `Bearer ${key}`, 'content-type': 'application/json', ...headers },
  });
  const text = await response.text();
  if (!response.ok) throw new Error(`${method} ${route}: ${text}`);
  return /json/.test(response.headers.get('content-type')) ? JSON.parse(text) : text;
}
const post = (route, body, headers) => call('POST', route, body, headers);
const save = (name, bytes) =>
  writeFileSync(path.join(target, name), brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_LGWIN]: 24 } }));

// One of everything, and most of it half done.
const receiver = http.createServer((_request, response) => response.writeHead(503).end()).listen(0, '127.0.0.1');
let stop = await serve();
await post('users', { ...login, role: 'staff' });
await post('webhooks', { url: `http://127.0.0.1:${receiver.address().port}`, events: ['invoice.created'] });
await post('locations', { name: 'Workshop', priority: 5, address });
await post('suppliers', { name: 'Łódź Cycles', leadTimeDays: 9 });
await post('customers', { name: 'Radhaus "Süd"', email: 'rad@bikes.example', address });
await post('shipping-rates', { carrier: 'Courier', service: 'Day', amount: 6.9 });
await post('products', {
  sku: 'CHAIN',
  name: 'Chain',
  price: 24.9,
  cost: 11.1111,
  taxRate: 0.19,
  supplierId: 1,
  quantityInStock: 40,
});
await post('products', { sku: 'CABLE', name: 'Cable', price: 1.2345, options: { Ø: '1,5' }, quantityInStock: 99.5 });
await call('PUT', 'products/images/chain.gif', 'GIF89a');
await post('purchase-orders', { supplierId: 1, lines: [{ productId: 1, quantity: 20, unitCost: 10.5 }] });
await post('purchase-orders/1/receipts', { lines: [{ lineId: 1, quantity: 8 }] });
await post('stock/transfers', { fromLocationId: 1, toLocationId: 2, lines: [{ productId: 1, quantity: 6 }] });
const lines = [
  { sku: 'CHAIN', quantity: 9, discount: 0.1 },
  { sku: 'CABLE', quantity: 7.25 },
];
await post('orders', { customerId: 1, shippingAmount: 6.9, lines });
await post('orders/1/shipments', { lines: [{ lineId: 1, quantity: 4 }], carrier: 'Courier' });
await post('orders/1/shipments', {
  lines: [
    { lineId: 2, quantity: 2.5 },
    { lineId: 1, quantity: 1 },
  ],
});
await post('invoices/1/payments', { amount: 50, reference: 'Bank' });
await post('orders/1/returns', { lines: [{ lineId: 1, quantity: 1 }] });
await post('stocktakes', { locationId: 1 });
await post('stocktakes/1/counts', { lines: [{ productId: 2, quantity: 95 }] });
while ((await call('GET', 'webhooks/1/deliveries')).items.filter(({ attempts }) => attempts[0]).length < 2)
  await sleep(100);
await stop();
receiver.close();

stop = await serve({ RUN_JOBS: 'false' });
await post('orders', { customerId: 1, holdSeconds: 1, lines: [{ sku: 'CHAIN', quantity: 2 }] });
await post('products/import', 'sku,name,price,qty\nBELL,Bell,7,3', { prefer: 'respond-async' });
const routes = `products products/1/stock products/images/chain.gif locations suppliers customers shipping-rates orders
  orders/1/shipments orders/1/returns invoices invoices/1/payments credit-notes purchase-orders purchase-orders/1/receipts
  stock/transfers stocktakes stock/movements stock/audit reports/valuation reports/valuation?method=average reports/sales
  dashboard/1 users webhooks webhooks/1/deliveries imports/1 events`.split(/\s+/);
const answers = {};
for (const route of routes) answers[route] = await call('GET', route);

mkdirSync(target, { recursive: true });
save('answers.json.br', JSON.stringify({ key, login, answers }));
save('openapi.json.br', await (await fetch(`${url}/docs/openapi.json`)).text());
execFileSync(process.execPath, [command, 'backup', path.join(target, 'store.backup')], options);
await stop();
save('data.tar.br', execFileSync('tar', ['-c', '--exclude=postgres.log', 'data'], { cwd: folder, maxBuffer: 2 ** 28 }));
rmSync(folder, { recursive: true });
