import { execFile } from 'node:child_process';
import { readFile, readlink, stat } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';

export interface ProcessInfo {
  name: string;
  /** Tells the process from a later one that was given the same id. */
  startedAt: string;
}

const run = promisify(execFile);

/** The running process with this id, if there is one. A zombie is none. */
export async function findProcess(pid: number): Promise<ProcessInfo | undefined> {
  if (!Number.isInteger(pid) || pid <= 0) return undefined;
  try {
    if (process.platform === 'linux') {
      const [, name = '', rest = ''] = /\((.*)\) (.*)/s.exec(await readFile(`/proc/${pid}/stat`, 'utf8')) ?? [];
      const fields = rest.split(' ');
      return fields[0] === 'Z' ? undefined : { name, startedAt: fields[19] ?? '' };
    }
    if (process.platform === 'win32') {
      const { stdout } = await run('tasklist', ['/FI', `PID eq ${pid}`, '/FO', 'CSV', '/NH']);
      return stdout.startsWith('"') ? { name: stdout.split('"')[1] ?? '', startedAt: '' } : undefined;
    }
    const { stdout } = await run('ps', ['-p', String(pid), '-o', 'lstart=,comm='], { env: { LC_ALL: 'C' } });
    return { name: stdout.slice(24).trim(), startedAt: stdout.slice(0, 24) };
  } catch {
    return undefined;
  }
}

/** Linux only: whether the process is in this PID namespace, and has `folder` as its working folder. */
export async function worksIn(pid: number, folder: string): Promise<boolean> {
  try {
    const [actual, expected] = await Promise.all([stat(`/proc/${pid}/cwd`), stat(folder)]);
    const isSameFolder = actual.dev === expected.dev && actual.ino === expected.ino;
    return isSameFolder && (await readlink(`/proc/${pid}/ns/pid`)) === (await readlink('/proc/self/ns/pid'));
  } catch {
    return false;
  }
}

/** Whether `condition` came true within the time. */
export async function waitUntil(condition: () => Promise<boolean>, timeoutMs: number): Promise<boolean> {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(50)) {
    if (await condition()) return true;
  }
  return false;
}
