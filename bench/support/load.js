import { execFile } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { folder } from './lab.js';

export const SECONDS = 5;

export async function runTool(command, args) {
  try {
    return (await promisify(execFile)(command, args)).stdout;
  } catch (error) {
    throw error.code === 'ENOENT' ? new Error(`This case needs ${command} on the PATH.`) : error;
  }
}

export function scriptFile(name, text) {
  writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

const REPORT = `done = function(summary, latency)
  local errors = summary.errors
  print(string.format('RESULT %f %f %d', summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000,
    errors.status + errors.timeout + errors.read + errors.connect))
end`;

/** Runs wrk. `request` is the body of a Lua function that makes each request; without it, all are the same. */
export async function wrk({ url, key = '' }, route, { connections = 32, seconds = SECONDS, request } = {}) {
  // Without a seed, each run would send the same requests.
  const requests = request ? `math.randomseed(${randomInt(1e9)})\nrequest = function() ${request} end` : '';
  const script = scriptFile('wrk.lua', `${requests}\n${REPORT}`);
  const options = ['-t1', `-c${connections}`, `-d${seconds}s`, '--timeout', '10s', '-s', script];
  const output = await runTool('wrk', [...options, '-H', `Authorization: Bearer ${key}`, url + route]);
  const [rate, p99Ms, errors] = /RESULT (.*)/.exec(output)[1].split(' ').map(Number);
  if (errors > 0) throw new Error(`${errors} requests to ${route} failed`);
  return { rate, p99Ms };
}

export const rateOf =
  (...args) =>
  async () =>
    (await wrk(...args)).rate;

/** The server sends its headers together with the first row. */
export async function downloadProducts({ url, key }) {
  const options = [
    '-fso',
    '/dev/null',
    '-w',
    '%{time_starttransfer} %{time_total}',
    '-H',
    `Authorization: Bearer ${key}`,
  ];
  const [firstRowMs, ms] = (await runTool('curl', [...options, `${url}/api/products/stream`]))
    .split(' ')
    .map((seconds) => seconds * 1000);
  return { firstRowMs, ms };
}
