import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { atEnd, launch, scratchFolder } from './process.js';

const hasNamespaces = spawnSync('unshare', ['--pid', '--net', '--ipc', '--fork', '--mount-proc', 'true']).status === 0;

/** For tests that need root on Linux. */
export const describeWithNamespaces = hasNamespaces ? describe : describe.skip;

/** Runs the command as a container would: as process 1, with whose end all that it started is killed. */
export function launchInContainer(args, env, { ownNetwork = false } = {}) {
  const wrapper = ['unshare', '--pid', '--ipc', '--fork', '--mount-proc', ...(ownNetwork ? ['--net'] : [])];
  const run = launch(args, env, undefined, wrapper);
  // unshare passes no signal on.
  run.stop = (signal = 'SIGTERM') => {
    const child = run.hasEnded ? 0 : parseInt(readFileSync(`/proc/${run.pid}/task/${run.pid}/children`, 'utf8'));
    if (child) process.kill(child, signal);
    return run.ended;
  };
  return run;
}

export async function outcomeOf(run) {
  return { code: await run.ended, output: run.output, stdout: run.stdout };
}

/** Runs `script` in a mount namespace that ends with the test file. Commands enter it through `wrapper`. */
export async function withMounts(script, ...args) {
  const holder = spawn('unshare', ['--mount', 'sh', '-ec', `${script}; echo; exec cat`, 'sh', ...args]);
  const ended = once(holder, 'close');
  atEnd(() => holder.stdin.end() && ended);
  await Promise.race([once(holder.stdout, 'data'), ended]);
  if (holder.exitCode !== null) throw new Error(`Failed: ${script}`);
  return { wrapper: ['nsenter', `--mount=/proc/${holder.pid}/ns/mnt`], root: `/proc/${holder.pid}/root` };
}

/** A disk in memory. Commands know it as `folder`, and the test as `outside`. */
export async function smallDisk(megabytes) {
  const folder = scratchFolder();
  const { wrapper, root } = await withMounts(`mount -t tmpfs -o size=${megabytes}m tmpfs "$1"`, folder);
  return { folder, outside: root + folder, launch: (args, env) => launch(args, env, undefined, wrapper) };
}
