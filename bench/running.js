import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { createDatabase, sql, withServer } from './support/lab.js';
import { interleave, judge, summarise, timed } from './support/measure.js';
import { checkOut, FIRST_RELEASE, withReleasedShop } from './support/release.js';
import { shop } from './support/shop.js';

const IDLE_SECONDS = 60;
const TICKS_A_SECOND = 100;

async function secondsToServe(commit) {
  const project = await checkOut(commit);
  const outer = Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name));
  const env = { ...Object.fromEntries(outer), PORT: '0', npm_config_cache: path.join(project, '.npm') };
  const child = spawn('npm', ['start'], { cwd: project, env, stdio: ['ignore', 'pipe', 'ignore'] });
  const ended = once(child, 'close');
  const ms = await timed(async () => {
    for await (const line of createInterface(child.stdout)) if (line.includes('serving at')) return;
    throw new Error(`npm start failed at ${commit}`);
  });
  child.stdout.resume();
  child.kill();
  await ended;
  rmSync(project, { recursive: true });
  return ms / 1000;
}

/** `npm start` on the files of the last commit, with an empty npm cache. */
export async function firstStart() {
  const [now, before] = await interleave(3, 's', {
    'first start': () => secondsToServe('HEAD'),
    'first release': () => secondsToServe(FIRST_RELEASE),
  });
  judge('first start / first release', now / before, { atMost: 0.5 });
}

/** The transactions of a database, and the processor time of its server and of the backends that serve it. */
async function usageOf({ pid }, url) {
  const [{ transactions, pids }] = await sql(
    url,
    `SELECT xact_commit + xact_rollback AS transactions,
      ARRAY(SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND application_name LIKE 'inventrack%') AS pids
    FROM pg_stat_database WHERE datname = current_database()`,
  );
  const ticksOf = (each) =>
    readFileSync(`/proc/${each}/stat`, 'utf8')
      .split(') ')[1]
      .split(' ')
      .slice(11, 13)
      .reduce((sum, ticks) => sum + Number(ticks), 0);
  return { transactions: Number(transactions), ticks: new Map([pid, ...pids].map((each) => [each, ticksOf(each)])) };
}

async function watchIdle(name, server, url) {
  // Until the work that follows a start is done.
  await sleep(30_000);
  const before = await usageOf(server, url);
  await sleep(IDLE_SECONDS * 1000);
  const after = await usageOf(server, url);
  const ticks = [...after.ticks].reduce((sum, [pid, count]) => sum + count - (before.ticks.get(pid) ?? 0), 0);
  return [
    summarise(`${name}, processor`, [(100 * ticks) / TICKS_A_SECOND / IDLE_SECONDS], '% of a core'),
    summarise(`${name}, transactions`, [(after.transactions - before.transactions) / IDLE_SECONDS], 'a second'),
  ];
}

export async function idling() {
  const url = await createDatabase(await shop(100_000));
  const [now, before] = await withReleasedShop(100_000, (release, releaseUrl) =>
    withServer(url, (server) =>
      Promise.all([watchIdle('idle', server, url), watchIdle('first release', release, releaseUrl)]),
    ),
  );
  judge('processor / first release', now[0] / before[0], { atMost: 0.5 });
  judge('transactions / first release', now[1] / before[1], { atMost: 0.5 });
}
