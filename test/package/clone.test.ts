import { execFileSync } from 'node:child_process';
import { appendFileSync, cpSync, existsSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { launch, scratchFolder } from '../support/process.js';
import { until } from '../support/wait.js';

const clone = scratchFolder();
const inClone = (name) => path.join(clone, name);
const script = (name, ...args) => launch(args, {}, `scripts/${name}.js`, ['env', '-C', clone]);

beforeAll(() => {
  const tracked = execFileSync('git', ['ls-files'], { encoding: 'utf8' }).trim().split('\n');
  for (const file of tracked) cpSync(file, inClone(file));
  symlinkSync(path.resolve('node_modules'), inClone('node_modules'));
});

test('a build that fails names the place, and leaves nothing that passes for current', async () => {
  const edited = ['client/errors.ts', 'client/streams.ts'];
  expect(await script('run', '--help').ended).toBe(0);
  appendFileSync(inClone(edited[0]), 'export const LEFT_OVER = 1;');
  appendFileSync(inClone(edited[1]), 'const broken = {;');
  const failing = script('run', '--help');
  expect(await failing.ended).toBe(1);
  expect(failing.output).toMatch(/client\/streams\.ts:\d+/);

  for (const file of edited) cpSync(file, inClone(file));
  expect(await script('run', '--help').ended).toBe(0);
  expect(readFileSync(inClone('dist/client/errors.js'), 'utf8')).not.toContain('LEFT_OVER');
});

test('`npm run dev` stops its database, also when it is ended before the server is up', async () => {
  const dev = script('dev');
  await until(() => dev.output.includes('Starting compilation'), 100_000);
  const isDatabaseUp = () => existsSync(inClone('data/postgres/postmaster.pid'));
  expect(isDatabaseUp()).toBe(true);
  await dev.stop();
  expect(isDatabaseUp()).toBe(false);
});
