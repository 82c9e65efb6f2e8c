import { readFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { ADMIN_KEY } from '../support/client.js';
import { runCommand, scratchFolder } from '../support/process.js';
import { useStore } from '../support/store.js';
import { tally, times, until } from '../support/wait.js';

const api = useStore();
const linesOf = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const exporting = () =>
  api.sql(`SELECT pid FROM pg_stat_activity
    WHERE datname = current_database() AND application_name = 'inventrack export' AND state <> 'idle'`);

/** Starts a download and reads none of it. */
function stall() {
  return new Promise<http.IncomingMessage>((resolve, reject) => {
    const headers = { authorization: `Bearer ${ADMIN_KEY}` };
    http.get(`${api.url}/api/products/stream`, { headers, agent: false }, resolve).on('error', reject);
  });
}

describe('a small store', () => {
  beforeAll(async () => {
    const product = await api.product({
      name: 'a\\b\t"c"\n\u0001\u0002😀',
      price: 0.0001,
      options: { Size: 'M' },
      quantityInStock: 9.5,
    });
    await api.product({ name: '=1+1', sku: '-A', barcode: '0012345678905', category: '@x', group: "it's" });
    await api.ship(await api.order([[product, 1.5]], { shippingAddress: { line1: '1', city: 'Cork', country: 'IE' } }));
  });

  test.each(['/api/products', '/api/orders', '/api/stock/movements'])(
    '%s streams the same rows as its list',
    async (route) => {
      const items = await api.all(route);
      expect(linesOf((await api.send('GET', `${route}/stream`)).text)).toEqual(items);
      expect(await api.get(`${route}/stream?format=json`)).toEqual(items);
      const { text } = await api.send('GET', `${route}/stream`, undefined, { accept: 'text/csv' });
      expect(parse(text, { bom: true, columns: true }).map(({ id }) => Number(id))).toEqual(items.map(({ id }) => id));
    },
  );

  test('filters apply, and their text stays text', async () => {
    expect(await api.get(`/api/products/stream?format=json&group=it's`)).toHaveLength(1);
    expect(await api.get(`/api/products/stream?format=json&group=${encodeURIComponent("\\' OR true --")}`)).toEqual([]);
    expect(await api.get('/api/orders/stream?format=json&from=2999-01-01')).toEqual([]);
    await api.must(406, 'GET', '/api/products/stream', undefined, { accept: 'application/xml' });
  });

  test('the CSV is marked as UTF-8, and neither formulas nor long numbers are left to the spreadsheet', async () => {
    const { bytes } = await api.send('GET', '/api/products/stream?format=csv');
    expect(bytes.toString('hex', 0, 3)).toBe('efbbbf');
    expect(parse(bytes, { bom: true, columns: true })[1]).toMatchObject({
      name: "'=1+1",
      sku: "'-A",
      category: "'@x",
      barcode: "'0012345678905",
      isActive: 'true',
    });
  });

  test('it is compressed only when asked', async () => {
    const encodingFor = async (asked) =>
      (await api.send('GET', '/api/products/stream', undefined, { 'accept-encoding': asked })).headers.get(
        'content-encoding',
      );
    expect([await encodingFor('gzip'), await encodingFor('identity')]).toEqual(['gzip', null]);
  });

  test('the command line writes a file', async () => {
    const file = path.join(scratchFolder(), 'orders.json');
    expect(await runCommand(['export', 'orders', '-o', file, '--url', api.url], {})).toMatchObject({ code: 0 });
    expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(await api.all('/api/orders'));
  });

  test("the command line takes a list's filters, and exports lots too", async () => {
    const { id: productId } = await api.product({ tracking: 'lot' });
    const lots = ['A', 'B'].map((code) => ({ code, quantity: 1 }));
    await api.create('/api/stock/adjustments', { productId, quantity: 2, lots });
    const { stdout } = await runCommand(['export', 'lots', '--filter', 'code=B', '--url', api.url], {});
    expect(JSON.parse(stdout)).toMatchObject({ productId, code: 'B' });
  });
});

describe('a catalogue larger than the buffers on its way', () => {
  beforeAll(async () => {
    const rows = times(1500, (n) => `BIG-${n},Big,1,${'x'.repeat(40_000)}`);
    await api.must(200, 'POST', '/api/products/import', ['sku,name,price,description', ...rows].join('\n'));
  });

  test('30 stalled downloads leave orders alone, and free their connections when they go', async () => {
    const downloads = await Promise.all(times(30, stall));
    expect(tally(downloads.map(({ statusCode }) => ({ status: statusCode })))).toEqual({ 200: 8, 503: 22 });
    expect(downloads.find(({ statusCode }) => statusCode === 503).headers['retry-after']).toBe('5');
    await api.order([[await api.product({ quantityInStock: 1 }), 1]]);
    expect(await exporting()).toHaveLength(8);
    for (const download of downloads) download.destroy();
    await until(async () => (await exporting()).length === 0);
    await api.get('/api/orders/stream?format=json');
  });

  test('it shows one moment, whatever is written meanwhile', async () => {
    const download = await stall();
    await api.must(200, 'POST', '/api/products/import', 'sku,price\nBIG-1499,77');
    const rows = linesOf(Buffer.concat(await download.toArray()).toString());
    expect(rows.find(({ sku }) => sku === 'BIG-1499').price).toBe(1);
  });

  test('a database failure midway breaks the connection', async () => {
    const download = await stall();
    const [{ pid }] = await exporting();
    await api.sql('SELECT pg_terminate_backend($1)', [pid]);
    await expect(download.toArray()).rejects.toMatchObject({ code: 'ECONNRESET' });
  });
});
