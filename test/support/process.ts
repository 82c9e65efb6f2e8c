import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ADMIN_KEY, client } from './client.js';
import { until } from './wait.js';

const COMMAND = path.resolve('bin/inventrack.js');
const cleanUps = [];

/** Runs when the test file ends, last registered first. */
export const atEnd = (cleanUp) => void cleanUps.push(cleanUp);
afterAll(async () => {
  const failures = [];
  for (const cleanUp of cleanUps.reverse())
    await Promise.resolve()
      .then(cleanUp)
      .catch((error) => failures.push(error));
  if (failures.length > 0) throw failures[0];
});

export function scratchFolder() {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'inventrack-test-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Starts the built command in an empty folder, so that neither a developer's .env nor their settings count. */
export function launch(args, env, command = COMMAND, wrapper = []) {
  const [program, ...programArgs] = [...wrapper, process.execPath, command, ...args];
  const child = spawn(program, programArgs, {
    cwd: scratchFolder(),
    env: { PATH: process.env.PATH, PORT: '0', ADMIN_API_KEY: ADMIN_KEY, RATE_LIMIT_PER_MINUTE: '0', ...env },
  });
  const run = {
    pid: child.pid,
    output: '',
    stdout: '',
    hasEnded: false,
    ended: once(child, 'close').then(([code]) => {
      run.hasEnded = true;
      return code;
    }),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return run.ended;
    },
  };
  child.stdout.setEncoding('utf8').on('data', (text) => (run.stdout += text));
  child.stderr.setEncoding('utf8');
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (run.output += text));
  atEnd(() => run.stop());
  return run;
}

export async function runCommand(args, env) {
  const run = launch(args, env);
  return { code: await run.ended, output: run.output, stdout: run.stdout };
}

export const startServer = (env, command = COMMAND) => untilServing(launch([], env, command));

export async function untilServing(run) {
  await until(() => run.hasEnded || run.output.includes('serving at'), 60_000);
  if (run.hasEnded) throw new Error(`The server did not start: ${run.output}`);
  return { ...client(/serving at (\S+)/.exec(run.output)[1]), process: run };
}
