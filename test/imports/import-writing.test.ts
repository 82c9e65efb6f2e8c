import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { ADMIN_KEY } from '../support/client.js';
import { runCommand, scratchFolder } from '../support/process.js';
import { useStore } from '../support/store.js';
import { times } from '../support/wait.js';

const api = useStore();
const upload = (file, query = '', headers = {}) => api.send('POST', `/api/products/import?${query}`, file, headers);
const count = async () => (await api.get('/api/products')).totalCount;
const startUpload = (length) =>
  http
    .request(`${api.url}/api/products/import`, {
      method: 'POST',
      headers: { authorization: `Bearer ${ADMIN_KEY}`, 'content-length': length },
    })
    .on('error', () => undefined);

test('a file of SKUs and quantities books movements, leaves other fields alone, and drops the cache', async () => {
  const product = await api.product({ sku: 'Count-1', category: 'Kept', cost: 2, quantityInStock: 5 });
  await api.reread(product);
  expect((await upload('sku,qty\nCOUNT-1,8')).body).toMatchObject({ rows: 1, updated: 1 });
  expect(await api.reread(product)).toEqual({ ...product, quantityInStock: 8, quantityAvailable: 8 });
  expect((await api.all(`/api/stock/movements?productId=${product.id}`))[1]).toMatchObject({
    kind: 'import',
    quantity: 3,
    unitCost: 2,
    onHandAfter: 8,
  });
});

test('an empty cell clears a field that can be empty, and leaves the others', async () => {
  const product = await api.product({ sku: 'EMPTY', price: 3, salePrice: 2, quantityInStock: 5 });
  await upload('sku,price,sale price,qty\nEMPTY,,,');
  expect(await api.reread(product)).toMatchObject({ price: 3, salePrice: null, quantityInStock: 5 });
});

test('with locationId, quantities are counts at that location', async () => {
  const { id } = await api.create('/api/locations', { name: 'Van' });
  const product = await api.product({ sku: 'VAN', quantityInStock: 5 });
  await upload('sku,qty\nVAN,2', `locationId=${id}`);
  expect((await api.reread(product)).quantityInStock).toBe(7);
  expect((await upload('sku,qty\nVAN,2', 'locationId=999')).body.code).toBe('unknown_reference');
});

test('a row error stores nothing, unless errors are to be skipped', async () => {
  await api.order([[await api.product({ sku: 'HELD', quantityInStock: 5 }), 4]]);
  const file = 'sku,name,price,qty,track inventory\nOK,A,1,1,\nok,B,1,1,\nHELD,,,3,\nNEW,,1,1,\nBAD,C,x,1,';
  const before = await count();
  const { status, body } = await upload(file);
  expect([status, body.errors.map(({ line }) => line), await count()]).toEqual([422, [3, 4, 5, 6], before]);
  expect(body.errors[0].message).toMatch('Lines 2 and 3');
  expect((await upload(file, 'onError=skip')).body).toMatchObject({ created: 1, skipped: 4, errors: body.errors });
  expect((await upload('sku,track inventory\nHELD,no')).body.errors[0].message).toMatch('open order');
});

test('a dry run gives the same report and leaves no trace', async () => {
  const file = 'name,price,qty\nDry A,1,2\nDry B,2,-1';
  const traces = () => api.sql('SELECT (SELECT last_value FROM products_id_seq) AS id, count(*) FROM change_sets');
  const before = await traces();
  const dry = await upload(file, 'dryRun=true');
  expect(await traces()).toEqual(before);
  expect(dry.body).toEqual((await upload(file)).body);
  expect((await upload(file)).body).toMatchObject({ created: 0, unchanged: 2 });
});

test('a multipart upload, repeated under an Idempotency-Key', async () => {
  const form = (name) => {
    const data = new FormData();
    data.set(name, new Blob(['sku,name,price\nFORM,A,1']), 'any.bin');
    return data;
  };
  expect((await upload(form('file'), '', { 'idempotency-key': 'form' })).body.created).toBe(1);
  expect((await upload(form('file'), '', { 'idempotency-key': 'form' })).body.created).toBe(1);
  expect((await upload('sku,qty\nFORM,1', '', { 'idempotency-key': 'form' })).status).toBe(422);
  expect((await upload(form('upload'))).body.errors[0].field).toBe('upload');
});

test('an upload that breaks off stores nothing', async () => {
  const request = startUpload(100_000);
  await new Promise((resolve) => request.write('sku,name,price\nCUT,A,1\n', resolve));
  request.destroy();
  expect((await upload('sku,name,price\nCUT,A,1')).body.created).toBe(1);
});

test('a file over 200 MB is refused before it is sent', async () => {
  const request = startUpload(201 * 1024 * 1024);
  request.flushHeaders();
  expect((await once(request, 'response'))[0].statusCode).toBe(413);
  request.destroy();
});

test('a product that an import does not change is sold meanwhile, and a client that leaves ends it', async () => {
  const [slow, other] = [await api.product({ quantityInStock: 1 }), await api.product({ sku: 'SLOW' })].reverse();
  const before = await count();
  const release = await api.hold(`SELECT FROM products WHERE id = ${slow.id} FOR UPDATE`);
  const file = `sku,name,price\n${other.sku},Widget,1\nSLOW,A,9\n${times(50, (n) => `LEFT-${n},A,1`).join('\n')}`;
  const request = startUpload(file.length).end(file);
  await api.untilBlocked(1);
  await api.ship(await api.order([[other, 1]]));
  request.destroy();
  await api.untilBlocked(0);
  await release();
  expect([await count(), (await api.reread(slow)).price]).toEqual([before, 1]);
});

test('the command line prints the report, and fails with the import', async () => {
  const file = path.join(scratchFolder(), 'my stock.csv');
  writeFileSync(file, 'Artikelnummer;Titel;Wert\nCLI;A;1,50');
  const run = (...args) => runCommand(['import', file, '--url', api.url, ...args], {});
  expect(await run()).toMatchObject({ code: 1, output: expect.stringContaining('--map price=') });
  expect(await run('--map', 'price=Wert')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/price +<- Wert\n1 rows: 1 created/),
  });
});
