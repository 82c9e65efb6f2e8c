// Installs and builds whatever is missing or out of date. It needs only Node, since it runs before any install.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const inRoot = (name) => path.join(root, name);

function filesOf(name) {
  if (!statSync(inRoot(name)).isDirectory()) return [name];
  return readdirSync(inRoot(name))
    .sort()
    .flatMap((child) => filesOf(`${name}/${child}`));
}

function run(command, args, options) {
  // Progress goes to stderr: stdout may be carrying an export.
  const { status } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status === 0) return;
  console.error(`Failed: ${command} ${args.join(' ')}`);
  process.exit(1);
}

/** Runs `work` unless the stamp file shows that it has already been done for these very inputs. */
function step({ title, inputs, stamp, work }) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesOf)) hash.update(file).update(readFileSync(inRoot(file)));
  const digest = hash.digest('hex');
  if (existsSync(inRoot(stamp)) && readFileSync(inRoot(stamp), 'utf8') === digest) return;
  console.error(`${title}…`);
  work();
  writeFileSync(inRoot(stamp), digest);
}

step({
  title: 'Installing packages',
  inputs: ['package-lock.json'],
  stamp: 'node_modules/.installed',
  work: () =>
    run('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
      shell: process.platform === 'win32',
    }),
});

step({
  title: 'Building the server',
  inputs: ['src', 'ormconfig.ts', 'tsconfig.json', 'package-lock.json'],
  stamp: 'dist/src/.built',
  work() {
    rmSync(inRoot('dist/src'), { recursive: true, force: true });
    run(process.execPath, ['node_modules/typescript/bin/tsc']);
  },
});
