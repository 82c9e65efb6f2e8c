// The compiler cannot read SQL. So this runs every written statement, and compares the columns that come back with the
// type that its call claims. If it says that a new statement never ran, give its route an example or add it to `workADay`.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { runExamples } from '../support/examples.js';
import { startStandIn } from '../support/loopback.js';
import { runCommand, scratchFolder } from '../support/process.js';
import { lots, stockOf } from '../support/stock.js';
import { createDatabase, startStore } from '../support/store.js';
import { times, until } from '../support/wait.js';

const SENDERS = /platform\/database\/(database|bulk-reader)\.ts$/;

/** Each call that sends written SQL, with the properties that its row type promises. */
function findStatements() {
  const { fileNames, options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
    ts.sys,
    '.',
  );
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const statements = [];
  const visit = (node) => {
    ts.forEachChild(node, visit);
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
    if (!/^(read\w*|write\w*|scan)$/.test(node.expression.name.text)) return;
    const signature = checker.getResolvedSignature(node);
    if (!SENDERS.test(signature.declaration?.getSourceFile().fileName)) return;
    const [row] = checker.getTypeArgumentsForResolvedSignature(signature) ?? [];
    const required = (row?.getProperties() ?? []).filter(({ flags }) => !(flags & ts.SymbolFlags.Optional));
    const file = node.getSourceFile();
    const line = file.getLineAndCharacterOfPosition(node.expression.name.getStart()).line + 1;
    statements.push({
      place: `${path.posix.relative('.', file.fileName)}:${line}`,
      promised: required.map(({ name }) => name),
    });
  };
  for (const name of fileNames) if (!SENDERS.test(name)) visit(program.getSourceFile(name));
  return statements;
}

/** What the examples leave out. */
async function workADay(api, sql) {
  const receiver = await startStandIn((_request, response) => response.end());
  const webhook = await api.create('/api/webhooks', { url: receiver.url, events: ['*'], isActive: false });
  const product = await api.product({ sku: 'DAY', quantityInStock: 9, images: ['2024/product-123.jpg'] });
  await api.must(204, 'PUT', '/api/products/images/2024/product-123.jpg', 'GIF89a');
  await until(async () => (await api.get(`/api/webhooks/${webhook.id}/deliveries`)).totalCount > 0);
  await api.must(204, 'PATCH', `/api/webhooks/${webhook.id}`, { isActive: true });
  await until(() => receiver.requests.length > 0);

  await api.must(201, 'POST', '/api/orders', { lines: [{ sku: 'DAY', quantity: 1 }] }, { 'idempotency-key': 'day' });
  await api.get(`/api/products/${product.id}/stock?asOf=2999-01-01`);
  await api.get('/api/products?pageSize=1');

  const { adjust, location, sell } = stockOf(api);
  const corrected = await api.product();
  for (let n = 0; n < 10; n++) await adjust(corrected, 1);
  await api.must(200, 'POST', (await sell(corrected, 1)).voidRoute);
  const locationId = await location();
  await api.must(204, 'PATCH', `/api/locations/${locationId}`, { isSellable: false });
  await api.must(204, 'PATCH', `/api/products/${corrected.id}/stock`, { locationId, reorderLevel: 1 });
  await until(async () => (await sql(`SELECT FROM stock_values WHERE product_id = ${corrected.id}`)).length > 0);

  await api.must(204, 'PATCH', '/api/store', { uniqueOrderReferences: true });
  await api.order([[product, 1]], { reference: 'DAY' });
  await api.must(204, 'DELETE', `/api/products/${(await api.product()).id}`);
  await api.must(204, 'DELETE', `/api/locations/${(await api.create('/api/locations', { name: 'Day' })).id}`);

  const file = `sku,name,price\n${times(1000, (n) => `D${n},A,1`).join('\n')}`;
  const { id } = await api.must(202, 'POST', '/api/products/import', file, { prefer: 'respond-async' });
  await until(async () => (await api.get(`/api/imports/${id}`)).status === 'completed');
  await api.must(200, 'POST', '/api/products/import', 'sku,location,qty,supplier,supplierId,size\nD1,Main,1,Day,,S');

  await api.must(200, 'POST', '/api/products/import', 'sku,name,price,qty,lot,location\nLOT,A,1,2,L1,Main');
  const [{ productId, id: lotId }] = await api.all('/api/lots?code=L1');
  const kit = await api.product({ components: [{ productId, quantity: 1 }], allowBackorder: true });
  await api.order([[kit, 5]]);
  await api.create(`/api/stock/movements/${(await adjust(corrected, 1)).id}/reverse`);
  await adjust({ id: productId }, 1, { lots: [{ code: 'L1', quantity: 1 }] });
  await api.get(`/api/lots/${lotId}/trace`);

  const recalled = await api.product({ tracking: 'lot' });
  await adjust(recalled, 1, { lots: lots(['OLD']) });
  await api.order([[recalled, 1]]);
  await api.must(204, 'PATCH', `/api/lots/${(await api.all('/api/lots?code=OLD'))[0].id}`, { isBlocked: true });
  await adjust(recalled, 2, { locationId: await location(), lots: lots(['NEW', 2]) });
  await adjust(recalled, -1, { lots: lots(['OLD']) });

  const customer = await api.asCustomer({ id: 1 });
  await customer.send('GET', '/api/products/images/2024/product-123.jpg');
  await customer.must(204, 'POST', '/api/auth/logout');
  await api.must(204, 'DELETE', '/api/customers/1/tokens');

  await sql(`CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE disk_full; END';
    CREATE TRIGGER no_room BEFORE INSERT ON suppliers EXECUTE FUNCTION no_room()`);
  await api.must(503, 'POST', '/api/suppliers', { name: 'A' });
  await api.get('/health');
}

test('every written statement runs, and returns the columns that its type promises', async () => {
  const STATEMENTS_FILE = path.join(scratchFolder(), 'statements');
  const recording = {
    NODE_OPTIONS: `--enable-source-maps --import ${pathToFileURL('test/support/record-statements.js')}`,
    PROJECT_ROOT: process.cwd().replaceAll('\\', '/'),
    STATEMENTS_FILE,
  };
  const api = await startStore({
    ...recording,
    WEBHOOK_ALLOW_PRIVATE: 'true',
    // These make the start take the ways of a first start.
    ADMIN_API_KEY: '',
    CURRENCY: 'EUR',
  });
  const admin = api.as(/Admin API key.*: (\S+)/.exec(api.process.output)[1]);
  expect(await runExamples(admin)).toEqual([]);
  await workADay(admin, api.sql);
  await api.process.stop();
  expect((await runCommand(['seed'], { ...recording, DATABASE_URL: api.databaseUrl })).output).toContain(
    'already has data',
  );

  await runCommand(['seed', '--products', '3', '--orders', '3'], {
    ...recording,
    DATABASE_URL: await createDatabase(),
  });

  const runs = readFileSync(STATEMENTS_FILE, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const statements = findStatements();
  const faults = statements.flatMap(({ place, promised }) => {
    const own = runs.filter((run) => run.place === place);
    if (own.length === 0) return `${place} never ran`;
    return promised
      .filter((name) => own.some(({ columns }) => !columns.includes(name)))
      .map((name) => `${place} lacks ${name}`);
  });
  expect(faults).toEqual([]);
  expect(statements.filter(({ promised }) => promised.length > 0).length).toBeGreaterThan(20);
});
