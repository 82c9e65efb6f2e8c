import { execFile } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { ADMIN_KEY } from '../support/client.js';
import { scratchFolder, startServer } from '../support/process.js';

// Without what `npm run` has put into the environment, as a user's shell would be.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local)|^NODE_ENV$/.test(name)),
);
const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

async function tarball() {
  const folder = scratchFolder();
  await run('.', 'npm', 'pack', '--pack-destination', folder);
  return path.join(folder, readdirSync(folder)[0]);
}

test.each([
  ['npm pack', tarball],
  ['a git URL (the last commit)', () => `git+file://${process.cwd()}`],
])(
  'installed from %s, it starts, serves the console and takes an order through the client',
  async (_name, source) => {
    const project = scratchFolder();
    writeFileSync(path.join(project, 'package.json'), '{"type": "module"}');
    await run(project, 'npm', 'install', '--prefer-offline', '--no-audit', await source());
    const command = path.join(project, 'node_modules/.bin/inventrack');
    expect(
      (await run(project, command, '--help'))
        .match(/(?<=^ {2})[a-z]+/gm)
        .sort()
        .join(),
    ).toBe('backup,export,help,import,key,openapi,restore,seed,serve,worker');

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
