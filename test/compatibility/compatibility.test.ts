import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { brotliDecompressSync } from 'node:zlib';
import { BackupReader } from '../../src/operations/backup/backup-file.js';
import { startEmbeddedPostgres } from '../../src/operations/embedded-postgres/embedded-postgres.js';
import { startStandIn } from '../support/loopback.js';
import { document } from '../support/openapi.js';
import { launch, runCommand, scratchFolder, startServer } from '../support/process.js';
import { createDatabase, query, startStore } from '../support/store.js';
import { sum, until } from '../support/wait.js';
import { findBreakingChanges } from './breaking-changes.js';

const FOLDER = path.resolve('test/compatibility');
const SETTINGS = { SELLER_NAME: 'At the upgrade', RUN_JOBS: 'false', WEBHOOK_ALLOW_PRIVATE: 'true' };

describe.each(readdirSync(FOLDER).filter((name) => name.startsWith('format-')))('%s', (format) => {
  const unpack = (name) => brotliDecompressSync(readFileSync(path.join(FOLDER, format, `${name}.br`)));
  const { key, login, answers } = JSON.parse(unpack('answers.json').toString());
  const released = JSON.parse(unpack('openapi.json').toString());
  const backup = path.join(FOLDER, format, 'store.backup');

  function dataFolder() {
    const folder = scratchFolder();
    execFileSync('tar', ['-x', '--no-same-owner', '-C', folder], { input: unpack('data.tar') });
    return path.join(folder, 'data');
  }

  async function expectWhole(env) {
    const server = await startServer({ ...SETTINGS, ...env });
    const api = server.as(key);
    const { events, ...records } = answers;
    for (const [route, expected] of Object.entries(records)) {
      const { body, text } = await api.send('GET', `/api/${route}`);
      expect({ [route]: body ?? text }).toMatchObject({ [route]: expected });
    }
    expect((await api.events()).slice(0, events.items.length)).toMatchObject(events.items);
    await api.as(null).must(200, 'POST', '/api/auth/login', login);
    await expectBooksCarriedOver(api);
    await expectWorkFinishes(api, env);
    await server.process.stop();
  }

  async function expectBooksCarriedOver(api) {
    const [invoices, notes, payments] = await Promise.all(
      ['invoices', 'credit-notes', 'payments'].map((list) => api.all(`/api/${list}`)),
    );
    const settled = (list, { id }) =>
      sum(
        list
          .flatMap(({ allocations }) => allocations)
          .filter(({ invoiceId }) => invoiceId === id)
          .map(({ amount }) => amount),
      );
    expect([payments.length, notes.length]).not.toContain(0);
    for (const invoice of invoices) {
      expect(invoice).toMatchObject({
        amountPaid: settled(payments, invoice),
        amountCredited: settled(notes, invoice),
        issuedOn: invoice.createdAt.slice(0, 10),
        seller: { name: 'At the upgrade' },
      });
    }
    expect(notes[0].invoices[0]).toEqual({ id: 1, displayNumber: '1' });
    const moved = (await api.all('/api/stock/movements')).filter(({ causeType }) => causeType === 'order');
    const cost = -sum(moved.map(({ quantity, unitCost }) => quantity * unitCost));
    expect((await api.get('/api/reports/sales?basis=document')).totalCost).toBeCloseTo(cost, 1);
  }

  async function expectWorkFinishes(api, env) {
    const receiver = await startStandIn((_request, response) => response.end());
    await api.must(204, 'PATCH', '/api/webhooks/1', { url: receiver.url });
    const worker = launch(['worker'], { ...SETTINGS, ...env });
    await until(async () => (await api.get('/api/orders/2')).status === 'expired', 60_000);
    await until(async () => (await api.get('/api/imports/1')).status === 'completed');
    await until(() => receiver.requests.length >= 2);
    await worker.stop();
    // The receiver may know these from the attempts before the upgrade.
    expect(new Set(receiver.requests.map(({ headers }) => headers['webhook-id']))).toEqual(
      new Set(answers['webhooks/1/deliveries'].items.map(({ eventId }) => `evt_${eventId}`)),
    );

    await api.ship({ id: 1 });
    await api.create('/api/purchase-orders/1/receipts');
    await api.must(200, 'POST', '/api/stocktakes/1/complete');
    const invoices = await api.all('/api/invoices');
    expect(invoices.map(({ number }) => number)).toEqual([1, 2, 3]);
    expect(sum(invoices.map(({ total }) => total))).toBe(answers.orders.items[0].total);
    expect((await api.all('/api/products')).map(({ quantityAvailable }) => quantityAvailable)).toEqual([52, 90.25, 3]);
    await expectMistakesUndone(api);
    expect(await api.get('/api/stock/audit')).toEqual({ ok: true, mismatches: [] });
  }

  async function expectMistakesUndone(api) {
    const movements = await api.all('/api/stock/movements');
    const unnamed = movements.filter(
      ({ kind, documentId }) => ['shipment', 'return', 'receipt'].includes(kind) && !documentId,
    );
    expect(unnamed).toEqual([]);
    for (const { lines } of await api.all('/api/orders/1/shipments')) {
      for (const { quantity, sources } of lines)
        expect([0, quantity]).toContain(sum(sources.map((source) => source.quantity)));
    }
    const [receipt] = await api.all('/api/purchase-orders/1/receipts');
    await api.must(200, 'POST', `/api/purchase-orders/1/receipts/${receipt.id}/void`);
    expect((await api.all('/api/stock/movements?kind=reversal')).map(({ quantity }) => -quantity)).toEqual(
      receipt.lines.map(({ quantity }) => quantity),
    );

    for (const route of ['reports/valuation', 'reports/valuation?method=average']) {
      const asOf = answers['stock/movements'].items.at(-1).createdAt;
      expect(await api.get(`/api/${route}${route.includes('?') ? '&' : '?'}asOf=${asOf}`)).toMatchObject(
        answers[route],
      );
    }
  }

  test('its data folder is backed up as it is, opens whole, and its open work is finished', async () => {
    const env = { DATA_DIR: dataFolder() };
    const file = path.join(scratchFolder(), 'before-upgrade');
    expect(await runCommand(['backup', file], env)).toMatchObject({ code: 0 });
    const schemaOf = async (name) => {
      const { migrations, tables } = await BackupReader.verify(name);
      return [migrations, new Map(tables.map(({ name, columns }) => [name, new Set(columns)]))];
    };
    expect(await schemaOf(file)).toEqual(await schemaOf(backup));
    await expectWhole(env);
  });

  test('also the work whose jobs it had dropped', async () => {
    const DATA_DIR = dataFolder();
    const postgres = await startEmbeddedPostgres(DATA_DIR);
    await query(postgres.url, 'DELETE FROM pgboss.job').finally(postgres.stop);
    await expectWhole({ DATA_DIR });
  });

  test('its backup opens whole, even in a database that this release has already started on', async () => {
    const env = { DATABASE_URL: await createDatabase() };
    expect(await runCommand(['restore', backup], env)).toMatchObject({ code: 0 });
    await expectWhole(env);
  });

  test('the OpenAPI file has no breaking change', () => {
    // Only a credit without goods, which no earlier program can give, has no return.
    const isCreditWithoutGoods = (finding) => /^GET \/api\/credit-notes.*\.returnId has another type$/.test(finding);
    expect(findBreakingChanges(released, document).filter((finding) => !isCreditWithoutGoods(finding))).toEqual([]);
  });

  const fieldsOf = (api, name) => api.components.schemas[name].properties;
  test.each([
    ['is gone', (api) => delete fieldsOf(api, 'OrderLineDto').net],
    ['is gone', (api) => api.paths['/api/orders'].get.parameters.pop()],
    ['has another operationId', (api) => delete api.paths['/api/orders'].post],
    ['has another type', (api) => (fieldsOf(api, 'ProductDto').price.type = ['number', 'null'])],
    ['has another type', (api) => (fieldsOf(api, 'PatchProductDto').category.type = 'string')],
    ['is now required', (api) => api.components.schemas.PlaceOrderDto.required.push('customerId')],
    ['is now optional', (api) => api.components.schemas.InvoiceDto.required.pop()],
    ['has narrower bounds', (api) => (fieldsOf(api, 'CreateProductDto').name.maxLength = 5)],
    ['has fewer values', (api) => fieldsOf(api, 'CreateApiKeyDto').role.enum.pop()],
    ['is open to fewer', (api) => api.paths['/api/orders'].get['x-roles'].pop()],
  ])('a change that would break is found: %s', (finding, change) => {
    const changed = structuredClone(released);
    change(changed);
    expect(findBreakingChanges(released, changed).join()).toContain(finding);
  });
});

test('shipments and returns that an older server writes after the upgrade get their lines', async () => {
  const api = await startStore();
  const order = await api.order([[await api.product({ quantityInStock: 5 }), 5]]);
  // That release writes everything but these rows.
  await api.sql(`CREATE FUNCTION skip() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
    CREATE TRIGGER skip BEFORE INSERT ON shipment_lines FOR EACH ROW WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION skip();
    CREATE TRIGGER skip BEFORE INSERT ON return_lines FOR EACH ROW WHEN (pg_trigger_depth() = 0) EXECUTE FUNCTION skip()`);
  const lineId = order.lines[0].id;
  const post = (route, body) =>
    api.open(`/api/orders/${order.id}/${route}`, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    });
  await post('shipments', {});
  await post('returns', { lines: [{ lineId, quantity: 2 }] });
  expect(await api.all(`/api/orders/${order.id}/shipments`)).toMatchObject([{ lines: [{ lineId, quantity: 5 }] }]);
  expect(await api.all(`/api/orders/${order.id}/returns`)).toMatchObject([{ lines: [{ lineId, quantity: 2 }] }]);
});

test('payments and credit notes that an older server writes get their allocations, and its documents the seller of the upgrade', async () => {
  const api = await startStore({ SELLER_NAME: 'At the upgrade' });
  const order = await api.order([[await api.product({ price: 10, quantityInStock: 2 }), 2]]);
  const lines = [{ lineId: order.lines[0].id, quantity: 1 }];
  for (let n = 0; n < 2; n++) await api.ship(order, { lines });
  await api.sql(`
    INSERT INTO payments (invoice_id, amount) VALUES (1, 4); UPDATE invoices SET amount_paid = 4 WHERE id = 1;
    UPDATE invoices SET amount_credited = CASE id WHEN 1 THEN 6 ELSE 4 END;
    INSERT INTO returns (order_id, restock) VALUES (1, false);
    INSERT INTO credit_notes (number, order_id, return_id, bill_to, subtotal, tax, total, amount_applied)
    VALUES (1, 1, 1, '{"name": null, "address": null}', 10, 0, 10, 10);
    INSERT INTO credit_note_lines (credit_note_id, line_id, sku, name, quantity, unit_price, discount, tax_rate, net, tax)
    VALUES (1, 1, 'A', 'A', 1, 10, 0, 0, 10, 0)`);
  await api.process.stop();

  const later = await startStore({ DATABASE_URL: api.databaseUrl, SELLER_NAME: 'Later' });
  expect(await later.get('/api/payments/1')).toMatchObject({
    orderId: 1,
    amountUnallocated: 0,
    allocations: [{ invoiceId: 1, amount: 4 }],
  });
  expect(await later.get('/api/credit-notes/1')).toMatchObject({
    seller: { name: 'At the upgrade' },
    invoices: [{ id: 1 }, { id: 2 }],
    allocations: [
      { invoiceId: 1, amount: 6 },
      { invoiceId: 2, amount: 4 },
    ],
  });
});
