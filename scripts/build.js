// Installs and builds whatever is missing or out of date. It needs only Node, since it runs before any install.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const GENERATED_TYPES = 'client/schema.ts';
const TRANSPILER = 'scripts/transpile.js';
const root = fileURLToPath(new URL('..', import.meta.url));
const inRoot = (name) => path.join(root, name);

function filesOf(name) {
  if (!statSync(inRoot(name)).isDirectory()) return [name];
  return readdirSync(inRoot(name))
    .sort()
    .flatMap((child) => filesOf(`${name}/${child}`))
    .filter((file) => file !== GENERATED_TYPES);
}

async function run(command, args, options) {
  // Progress goes to stderr: stdout may be carrying an export.
  const [status] = await once(spawn(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options }), 'exit');
  if (status === 0) return;
  console.error(`Failed: ${command} ${args.join(' ')}`);
  process.exit(1);
}

const npm = (...args) =>
  run('npm', [...args, '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'], {
    shell: process.platform === 'win32',
    // With Node's small young heap, npm spends much of an install collecting garbage.
    env: { ...process.env, NODE_OPTIONS: `--max-semi-space-size=64 ${process.env.NODE_OPTIONS ?? ''}` },
  });

/** In a process of its own, so that the server does not keep the compiler in memory. */
const transpile = (...sources) => run(process.execPath, [TRANSPILER, ...sources]);

/** Runs `work` unless the stamp file shows that it has already been done for these very inputs. */
async function step({ title, inputs, stamp, work }) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesOf)) hash.update(file).update(readFileSync(inRoot(file)));
  const digest = hash.digest('hex');
  if (existsSync(inRoot(stamp)) && readFileSync(inRoot(stamp), 'utf8') === digest) return;
  console.error(`${title}…`);
  // Work that fails halfway leaves what belongs to no inputs.
  rmSync(inRoot(stamp), { force: true });
  await work();
  writeFileSync(inRoot(stamp), digest);
}

async function install(withDevTools) {
  // As npm's own `prepare` script, this runs at the end of an install.
  const isInstalling = process.env.npm_lifecycle_event === 'prepare' && existsSync(inRoot('node_modules/vite'));
  const hasDevTools = () => existsSync(inRoot('node_modules/jest'));
  await step({
    title: 'Installing packages',
    inputs: ['package-lock.json'],
    stamp: 'node_modules/.installed',
    work: () => isInstalling || npm('ci', withDevTools || hasDevTools() ? '--include=dev' : '--omit=dev'),
  });
  if (isInstalling || !withDevTools || hasDevTools()) return;
  console.error('Installing the tools for development…');
  // Unlike `ci`, this leaves in place what a running server has loaded.
  await npm('install', '--include=dev', '--no-save');
}

const buildServer = () =>
  step({
    title: 'Building the server',
    inputs: ['src', 'ormconfig.ts', 'tsconfig.json', TRANSPILER, 'package-lock.json'],
    stamp: 'dist/src/.built',
    work() {
      // Only what has lost its source is removed, since `npm run dev` may be running from the rest.
      for (const file of existsSync(inRoot('dist/src')) ? filesOf('dist/src') : []) {
        const source = file.replace(/^dist\//, '').replace(/\.(?:js|js\.map|d\.ts)$/, '.ts');
        if (!existsSync(inRoot(source))) rmSync(inRoot(file));
      }
      return transpile('src', 'ormconfig.ts');
    },
  });

const buildClient = () =>
  step({
    title: 'Building the client',
    inputs: ['client', TRANSPILER, 'package-lock.json'],
    stamp: 'dist/client/.built',
    work: () => transpile('client'),
  });

const buildClientTypes = () =>
  step({
    title: "Building the client's types",
    inputs: ['client', 'docs/openapi.json', 'package-lock.json'],
    stamp: 'dist/client/.typed',
    async work() {
      await run(
        process.execPath,
        ['node_modules/openapi-typescript/bin/cli.js', 'docs/openapi.json', '-o', GENERATED_TYPES],
        {
          stdio: ['ignore', 'ignore', 2],
        },
      );
      await run(process.execPath, [
        'node_modules/typescript/bin/tsc',
        '--noCheck',
        '-p',
        'client',
        '--emitDeclarationOnly',
      ]);
    },
  });

const buildConsole = () =>
  step({
    title: 'Building the console',
    inputs: ['web', 'client', 'package-lock.json'],
    stamp: 'dist/web/.built',
    work: () =>
      run(process.execPath, ['node_modules/vite/bin/vite.js', 'build', 'web', '--logLevel', 'error'], {
        env: { ...process.env, NODE_ENV: 'production' },
      }),
  });

export async function build({ withDevTools }) {
  await install(withDevTools);
  const buildForBrowsers = async () => {
    await buildClient();
    await buildConsole();
    if (withDevTools) await buildClientTypes();
  };
  await Promise.all([buildServer(), buildForBrowsers()]);
}
