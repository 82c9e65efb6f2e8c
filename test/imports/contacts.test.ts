import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { runCommand, scratchFolder } from '../support/process.js';
import { useStore } from '../support/store.js';
import { times, until } from '../support/wait.js';

const api = useStore();
const send = (target, file, query = '', headers = {}) =>
  api.send('POST', `/api/${target}/import?${query}`, file, headers);
beforeEach(() => api.sql('DELETE FROM customers; DELETE FROM suppliers'));

async function accept(target, file, query = '') {
  const dry = await send(target, file, `dryRun=true&${query}`);
  const { status, body } = await send(target, file, query);
  expect({ status, detail: body.detail }).toEqual({ status: 200 });
  expect(dry.body).toEqual(body);
  expect((await send(target, file, query)).body).toMatchObject({ created: 0, updated: 0 });
  return { report: body, records: await api.all(`/api/${target}`) };
}

test.each([
  [
    'Customer ID,First Name,Last Name,Email,Accepts Email Marketing,Default Address Company,Default Address Address1,Default Address City,Default Address Province Code,Default Address Country Code,Default Address Zip,Phone\n' +
      "'007,Ada,Stone,ada@stone.example,yes,Stone Ltd,1 Quay,Leith,SCT,GB,'01234,'+44 131 496 0000",
  ],
  [
    'Kundennummer;Vorname;Name;E-Mail;Straße;PLZ;Ort;Bundesland;Land;Telefon\n007;Ada;Stone;ada@stone.example;1 Quay;01234;Leith;SCT;Vereinigtes Königreich;+44 131 496 0000',
  ],
  [
    'customerID,companyName,contactName,address,city,region,postalCode,country,phone,mail\n007,Ada Stone,Bo,1 Quay,Leith,SCT,01234,UK,+44 131 496 0000,ada@stone.example',
  ],
])('customers from %j', async (file) => {
  const { report, records } = await accept('customers', file);
  const address = { line1: '1 Quay', city: 'Leith', region: 'SCT', postalCode: '01234', country: 'GB' };
  const customer = {
    name: 'Ada Stone',
    reference: '007',
    email: 'ada@stone.example',
    phone: '+44 131 496 0000',
    address,
    taxId: null,
    paymentTermDays: null,
    taxExemptReason: null,
  };
  expect([report.preview, records]).toEqual([[customer], [expect.objectContaining(customer)]]);
});

test('countries are written out, or given for all', async () => {
  const names = ['Deutschland', 'USA', 'FRA', 'España', "Côte d'Ivoire", '日本', 'nl', ''];
  const file = `name,street,city,country\n${names.map((name, n) => `C${n},A,B,${name}`).join('\n')}`;
  const { report } = await accept('customers', file);
  expect(report.warnings).toMatchObject([{ line: 9, message: expect.stringContaining('country=<code>') }]);
  const { records } = await accept('customers', file, 'country=IE');
  expect(records.map(({ address }) => address.country)).toEqual(['DE', 'US', 'FR', 'ES', 'CI', 'JP', 'NL', 'IE']);
});

test('a country may come with its code, and n/a is not Namibia', async () => {
  const names = ['United States (US)', 'Republic of Ireland', 'Congo', 'N/A'];
  const { records } = await accept(
    'customers',
    `name,street,city,country\n${names.map((name, n) => `C${n},A,B,${name}`).join('\n')}`,
  );
  expect(records.map(({ address }) => address?.country)).toEqual(['US', 'IE', 'CG', undefined]);
  expect((await send('customers', 'name,street,city,country\nD,A,B,Georgia (US)')).status).toBe(422);
});

test.each([
  ['Straße,Hausnummer', 'Ring,7a', 'Ring 7a'],
  ['Straße,Nr.', 'Ring,7', 'Ring 7'],
  ['House number,Street', '7,Quay', '7 Quay'],
  ['Street,House no', 'Quay 7,7', 'Quay 7'],
  ['No,Street', '7,Quay', 'Quay'],
])('the house number in %s', async (header, cells, line1) => {
  const { records } = await accept('customers', `Name,${header},City\nA,${cells},B`, 'country=DE');
  expect(records).toMatchObject([{ address: { line1 } }]);
});

test('the first phone number that a row has is taken', async () => {
  const { records } = await accept('customers', 'Name,Mobile,Phone\nA,111,222\nB,333,\nC,,');
  expect(records.map(({ phone }) => phone)).toEqual(['222', '333', null]);
});

test.each([
  ['customers', 'Name,Puhelin\nA,+358 40 1234567', 'map.phone="Puhelin"'],
  ['customers', 'Name,Adres\nA,Weg 1', 'map.line1="Adres"'],
  ['suppliers', 'Name,Levertijd\nA,5', 'map.leadTimeDays="Levertijd"'],
  ['customers', 'SKU,Name,Price\nP,Peg,2', 'Only names were read'],
])('%s in %j get a warning of what was ignored', async (target, file, advice) => {
  expect((await accept(target, file)).report.warnings).toMatchObject([{ message: expect.stringContaining(advice) }]);
});

test('a lead time is read in the unit of its cell or its header', async () => {
  const { report, records } = await accept(
    'suppliers',
    'Name,Lead time (weeks)\nA,2\nB,1.5\nC,3 days\nD,3-5 Tage\nE,1 month',
  );
  expect(records.map(({ leadTimeDays }) => leadTimeDays)).toEqual([14, 11, 3, 5, 30]);
  expect(report.warnings).toMatchObject([{ line: 3 }, { line: 5, message: '"3-5 Tage" was read as 5 days.' }]);
  expect((await accept('suppliers', 'Name,Lead time\nA,1.5', 'round=true')).report.preview).toMatchObject([
    { leadTimeDays: 2 },
  ]);
});

test('customers match by reference, else by email, and keep what the file lacks', async () => {
  const byReference = await api.create('/api/customers', {
    name: 'A',
    reference: 'R1',
    email: 'shared@x.example',
    phone: '1',
  });
  const byEmail = await api.create('/api/customers', { name: 'B', email: 'b@x.example' });
  const file =
    'reference,name,email\nR1,A2,new@x.example\nR2,B2,B@X.example\nR3,Branch,shared@x.example\n,,news@x.example';
  const since = (await api.events()).length;
  const { report, records } = await accept('customers', file);
  expect(report).toMatchObject({ created: 2, updated: 2 });
  expect(records).toMatchObject([
    { id: byReference.id, name: 'A2', phone: '1' },
    { id: byEmail.id, reference: 'R2' },
    { name: 'Branch' },
    { name: 'news@x.example' },
  ]);
  expect((await api.events()).slice(since).map(({ type }) => type)).toEqual(
    ['created', 'created', 'updated', 'updated'].map((what) => `customer.${what}`),
  );
});

test('a bad row stores nothing, unless errors are to be skipped', async () => {
  await Promise.all(times(2, () => api.create('/api/customers', { name: 'Twin', email: 'twin@x.example' })));
  const rows = [
    'Good,g@x.example,,,,',
    'Bad,no-at,,,,',
    'Far,,,A,B,Atlantis',
    'Again,G@x.example,,,,',
    'Twin,twin@x.example,,,,',
    ',,R9,,,',
    `${'x'.repeat(201)},,,,,`,
  ];
  const file = `name,email,reference,street,city,country\n${rows.join('\n')}`;
  const { status, body } = await send('customers', file);
  expect([status, (await api.get('/api/customers')).totalCount]).toEqual([422, 2]);
  expect(body.errors.map(({ message }) => message)).toEqual(
    ['email address', 'known country', 'Lines 2 and 5', 'several customers', 'needs a name', 'at most 200'].map(
      (part) => expect.stringContaining(part),
    ),
  );
  expect((await send('customers', file, 'onError=skip')).body).toMatchObject({ created: 1, skipped: 6 });
});

test('suppliers match by name, and an unread email column gets a warning', async () => {
  const { id } = await api.create('/api/suppliers', { name: 'Rope Walk', email: 'keep@x.example' });
  const { report, records } = await accept(
    'suppliers',
    'Vendor Name;Lead time (days);Poczta\nROPE WALK;14 days;a@x.example\nTotal;;',
  );
  expect(records).toMatchObject([
    { id, leadTimeDays: 14, email: 'keep@x.example' },
    { name: 'Total', leadTimeDays: null },
  ]);
  expect(report.warnings).toMatchObject([{ message: expect.stringContaining('map.email="Poczta"') }]);
  expect((await send('suppliers', 'name,lead time\nA,1.5')).body.errors[0].message).toContain('whole number');
});

test('the same file sent several times at once creates each record once', async () => {
  const file = `name,email\n${times(300, (n) => `C${n},c${n}@x.example`).join('\n')}`;
  const answers = await Promise.all(times(3, () => send('customers', file)));
  expect(answers.map(({ body }) => body.created).sort()).toEqual([0, 0, 300]);
  expect(answers[0].body.preview).toHaveLength(20);
});

test.each(['csv', 'json', 'ndjson'])(
  'exports as %s come back unchanged, twins too, and into an empty store',
  async (format) => {
    const address = { line1: '=1+1', line2: null, city: 'Zürich', postalCode: '0080', country: 'CH' };
    for (const customer of [
      { name: 'Twin' },
      { name: 'Twin' },
      {
        name: '+A',
        reference: '007',
        phone: '+41 1',
        address,
        taxId: '0123',
        paymentTermDays: 0,
        taxExemptReason: 'Export',
      },
    ]) {
      await api.create('/api/customers', customer);
    }
    for (const leadTimeDays of [0, null]) await api.create('/api/suppliers', { name: 'Twin', leadTimeDays });
    for (const [target, count] of Object.entries({ customers: 3, suppliers: 2 })) {
      const { bytes } = await api.send('GET', `/api/${target}/stream?format=${format}`);
      expect((await send(target, bytes)).body).toMatchObject({ unchanged: count, errors: [], warnings: [] });
      await api.sql(`DELETE FROM ${target}`);
      expect((await send(target, bytes)).body).toMatchObject({ created: count });
    }
    expect((await api.send('GET', '/api/customers/stream?reference=007&format=json')).body).toMatchObject([
      { name: '+A' },
    ]);
  },
);

test('in the background', async () => {
  const { id } = await api.must(202, 'POST', '/api/suppliers/import', 'name\nLater', { prefer: 'respond-async' });
  await until(async () => (await api.get(`/api/imports/${id}`)).status === 'completed');
  expect(await api.get(`/api/imports/${id}`)).toMatchObject({
    target: 'suppliers',
    report: { preview: [{ name: 'Later' }] },
  });
});

test('on the command line, advice names the flags', async () => {
  const file = path.join(scratchFolder(), 'people.csv');
  writeFileSync(file, 'name,street,city,email\nA,1 Quay,Leith,\nB,,,bad');
  const run = (...args) => runCommand([...args, '--url', api.url], {});
  const { code, output } = await run('import', file, '--as', 'customers');
  expect([code, output]).toEqual([1, expect.stringMatching(/--country <code>[^]*--skip-errors/)]);
  expect((await run('import', file, '--as', 'customers', '--country', 'GB', '--skip-errors')).code).toBe(0);
  expect(JSON.parse((await run('export', 'customers')).stdout)).toMatchObject({
    name: 'A',
    address: { country: 'GB' },
  });
});
