// Serves the API and the console, and reloads each when its source is edited.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import path from 'node:path';

await import('./prepare.js');
const { createServer } = await import('vite');
const { Settings } = await import('../dist/src/platform/config/settings.js');
const { followEmbeddedPostgres } = await import('../dist/src/operations/embedded-postgres/embedded-postgres.js');

const { databaseUrl, dataDir, port } = new Settings();
const vite = await createServer({
  root: 'web',
  clearScreen: false,
  server: { proxy: { '^/(api|health)': `http://127.0.0.1:${port}` } },
});
await vite.listen();
console.log(`The console, with hot reloading: ${vite.resolvedUrls.local[0]}`);

// Vite's own listener would end this process before PostgreSQL has stopped.
process.removeAllListeners('SIGTERM');
const signalled = new Promise((resolve) => ['SIGINT', 'SIGTERM'].forEach((signal) => process.on(signal, resolve)));
// Held here, so that PostgreSQL stays up while the server restarts.
const postgres = databaseUrl ? undefined : await followEmbeddedPostgres(dataDir);

// The watcher writes into dist, which `npm start` must then not take for its own build.
const forgetBuild = () => rmSync('dist/src/.built', { force: true });
forgetBuild();
const nest = path.resolve('node_modules/@nestjs/cli/bin/nest.js');
const watcher = spawn(process.execPath, [nest, 'start', '--watch', '--preserveWatchOutput', '--no-shell'], {
  stdio: 'inherit',
});
void signalled.then((signal) => watcher.kill(signal));
await once(watcher, 'exit');

forgetBuild();
await Promise.all([vite.close(), postgres?.stop()]);
