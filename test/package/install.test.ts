import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { ADMIN_KEY } from '../support/client.js';
import { scratchFolder, startServer } from '../support/process.js';

// Without what `npm run` has put into the environment, as a user's shell would be.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)|^NODE_ENV$/.test(name)),
);
const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

let packed;
const tarball = () => (packed ??= pack());

async function pack() {
  const folder = scratchFolder();
  await run('.', 'npm', 'pack', '--pack-destination', folder);
  return path.join(folder, readdirSync(folder)[0]);
}

const readJson = (file) => JSON.parse(readFileSync(file, 'utf8'));
const locked = readJson('package-lock.json').packages;

/** The folder in which Node finds `name` for the package in `from`. */
function findPackage(from, name) {
  const folder = path.join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  return from === path.dirname(from) ? undefined : findPackage(path.dirname(from), name);
}

function expectTestedVersions(installed) {
  const versionIn = (folder) => readJson(path.join(folder, 'package.json')).version;
  const { dependencies, optionalDependencies, devDependencies } = readJson(path.join(installed, 'package.json'));
  // Exact, or a later release of one would be taken as soon as there is one.
  for (const [name, wanted] of Object.entries({ ...dependencies, ...optionalDependencies })) {
    expect([name, wanted]).toEqual([name, locked[`node_modules/${name}`].version]);
  }
  for (const name of ['pg', 'pg-pool', 'pg-protocol', 'pg-boss', 'pg-copy-streams', 'typeorm']) {
    expect([name, versionIn(findPackage(installed, name))]).toEqual([name, locked[`node_modules/${name}`].version]);
  }
  // TypeORM is handed our `pg` as its driver, so it does not matter which one it would find.
  for (const user of ['pg-boss', 'pg-pool']) {
    expect(findPackage(findPackage(installed, user), 'pg')).toBe(findPackage(installed, 'pg'));
  }
  const isForDevelopment = (name) => locked[`node_modules/${name}`].dev;
  expect(Object.keys(devDependencies).filter((name) => isForDevelopment(name) && findPackage(installed, name))).toEqual(
    [],
  );
}

/** An empty stand-in for a future release, which npm hands to whatever depends on a range. */
function laterMinorOf(name) {
  const folder = scratchFolder();
  const version = `${parseInt(locked[`node_modules/${name}`].version)}.999.0`;
  writeFileSync(path.join(folder, 'package.json'), JSON.stringify({ name, version }));
  return `file:${folder}`;
}

test('installed globally, it has the tested versions and starts', async () => {
  const prefix = scratchFolder();
  await run(
    prefix,
    'npm',
    'install',
    '--global',
    '--prefix',
    prefix,
    '--prefer-offline',
    '--no-audit',
    await tarball(),
  );
  expectTestedVersions(path.join(prefix, 'lib/node_modules/inventrack'));
  const server = await startServer({ DATA_DIR: path.join(prefix, 'data') }, path.join(prefix, 'bin/inventrack'));
  await server.product();
  expect(await server.process.stop()).toBe(0);
}, 900_000);

test.each([
  ['npm pack', tarball],
  ['a git URL (the last commit)', () => `git+file://${process.cwd()}`],
])(
  'installed from %s, it starts, serves the console and takes an order through the client',
  async (_name, source) => {
    const project = scratchFolder();
    const dependencies = Object.fromEntries(['pg', 'pg-pool', 'pg-protocol'].map((name) => [name, laterMinorOf(name)]));
    writeFileSync(path.join(project, 'package.json'), JSON.stringify({ type: 'module', dependencies }));
    await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', await source());
    expectTestedVersions(path.join(project, 'node_modules/inventrack'));
    const command = path.join(project, 'node_modules/.bin/inventrack');
    expect(
      (await run(project, command, '--help'))
        .match(/(?<=^ {2})[a-z]+/gm)
        .sort()
        .join(),
    ).toBe('backup,export,health,help,import,key,openapi,restore,seed,serve,worker');

    const server = await startServer({ DATA_DIR: path.join(project, 'data') }, command);
    const script = /src="(.*?\.js)"/.exec((await server.send('GET', '/')).text)[1];
    expect((await server.send('GET', script)).headers.get('content-type')).toMatch('javascript');
    const program = `
    import { createClient, unwrap } from 'inventrack/client';
    const api = createClient({ baseUrl: '${server.url}', token: '${ADMIN_KEY}' });
    await unwrap(api.POST('/api/products', { body: { sku: 'A', name: 'A', price: 2, quantityInStock: 3 } }));
    await unwrap(api.POST('/api/orders', { body: { lines: [{ sku: 'A', quantity: 3 }] } }));
    for await (const { total } of api.orders()) console.log(total);`;
    expect(await run(project, process.execPath, '--input-type=module', '-e', program)).toBe('6\n');
    await server.ship({ id: 1 });
    expect((await server.send('GET', '/api/invoices/1/pdf')).text).toMatch(/^%PDF/);
    expect(await server.process.stop()).toBe(0);
  },
  900_000,
);
