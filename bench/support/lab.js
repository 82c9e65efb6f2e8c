// The benchmark's own PostgreSQL and servers, all on loopback and in a temporary folder.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import http from 'node:http';
import os from 'node:os';
import path from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { openDatabase } from '../../dist/src/operations/database-setup/data-source.js';
import { startEmbeddedPostgres } from '../../dist/src/operations/embedded-postgres/embedded-postgres.js';
import { schema } from '../../dist/src/schema.js';

export const folder = mkdtempSync(path.join(os.tmpdir(), 'inventrack-bench-'));
const postgres = await startEmbeddedPostgres(folder);
const running = new Set();
let made = 0;

export async function withClient(url, use) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}

export const sql = (url, text, values) => withClient(url, async (client) => (await client.query(text, values)).rows);

/** A migrated, empty database, or a copy of one that nobody is connected to. */
export async function createDatabase(copyOf, { isMigrated = true } = {}) {
  const name = `bench_${++made}`;
  const template = copyOf ? `TEMPLATE ${new URL(copyOf).pathname.slice(1)} STRATEGY file_copy` : '';
  await sql(postgres.url, `CREATE DATABASE ${name} ${template}`);
  const url = Object.assign(new URL(postgres.url), { pathname: name }).href;
  if (isMigrated) await (await openDatabase(url, schema, 4)).close();
  return url;
}

export const dropDatabase = (url) => sql(postgres.url, `DROP DATABASE ${new URL(url).pathname.slice(1)} WITH (FORCE)`);

/** Starts a Node program that prints "serving at <url>". Its log goes to a file. */
export async function startProgram(args, env) {
  const logFile = path.join(folder, `${++made}.log`);
  const log = openSync(logFile, 'w');
  const child = spawn(process.execPath, args, { cwd: folder, stdio: ['ignore', log, log], env });
  const ended = once(child, 'exit');
  const stop = async () => {
    running.delete(stop);
    child.kill();
    await ended;
    rmSync(logFile);
  };
  running.add(stop);
  const memory = (field) => parseInt(readFileSync(`/proc/${child.pid}/status`, 'utf8').split(`${field}:`)[1]) / 1024;
  for (; child.exitCode === null; await sleep(50)) {
    const url = /serving at (\S+)/.exec(readFileSync(logFile, 'utf8'))?.[1];
    if (url) return { url, stop, pid: child.pid, peakMb: () => memory('VmHWM'), residentMb: () => memory('VmRSS') };
  }
  throw new Error(readFileSync(logFile, 'utf8'));
}

/** Resolves with the response as a stream. */
function request(url, key, method, body, headers) {
  return new Promise((resolve, reject) => {
    const outgoing = http.request(url, { method, headers: { authorization: `Bearer ${key}`, ...headers } }, resolve);
    outgoing.on('error', reject);
    if (body instanceof Readable) body.pipe(outgoing);
    else outgoing.setHeader('content-type', 'application/json').end(body && JSON.stringify(body));
  });
}

/** InvenTrack as shipped, but for the rate limit. */
export async function startServer(databaseUrl, project = '.') {
  const key = 'benchmark-key-0123456789abcdef';
  const env = { DATABASE_URL: databaseUrl, PORT: '0', ADMIN_API_KEY: key, RATE_LIMIT_PER_MINUTE: '0' };
  const flags = process.env.BENCH_NODE_FLAGS?.split(' ') ?? [];
  const server = await startProgram([...flags, path.resolve(project, 'bin/inventrack.js')], env);
  const open = (method, route, body, headers) => request(server.url + route, key, method, body, headers);
  async function call(method, route, body, headers) {
    const response = await open(method, route, body, headers);
    const text = Buffer.concat(await response.toArray()).toString();
    if (response.statusCode >= 300) throw new Error(`${method} ${route}: ${response.statusCode} ${text.slice(0, 300)}`);
    return text && JSON.parse(text);
  }
  // Load is sent with a stored key, as a real client's would be.
  const { key: storedKey } = await call('POST', '/api/api-keys', { name: 'Benchmark', role: 'staff' });
  return { ...server, key: storedKey, open, call };
}

export async function withServer(databaseUrl, use, project) {
  const server = await startServer(databaseUrl, project);
  try {
    return await use(server);
  } finally {
    await server.stop();
  }
}

export async function closeLab() {
  for (const stop of running) await stop();
  await postgres.stop();
  rmSync(folder, { recursive: true, force: true });
}
