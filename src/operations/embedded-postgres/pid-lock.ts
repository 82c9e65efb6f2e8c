// InvenTrack 1.0.0 takes no kernel lock. It writes its process id to the file inventrack.lock, and takes over a lock whose
// process it cannot see. This module keeps it and later releases from running PostgreSQL on one folder at once.
import { mkdir, readdir, readFile, rm, rmdir, stat } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, UsageError } from '../../platform/failures.js';
import type { Cluster, PidFile } from './cluster.js';
import { findProcess } from './processes.js';

/** A live 1.0.0 writes to its database every 3 to 6 s, and tries to start a crashed one every second. */
const WATCH_MS = 7_000;
const MAX_SEGMENT_DELAY_SECONDS = 5;

const lockIn = (dataDir: string): string => path.join(dataDir, 'inventrack.lock');
const readHolder = (dataDir: string): Promise<string | undefined> =>
  readFile(lockIn(dataDir), 'utf8').catch((error: unknown) => {
    if (codeOf(error) === 'ENOENT' || codeOf(error) === 'EISDIR') return undefined;
    throw error;
  });

export class HeldByOlderRelease extends UsageError {
  constructor(dataDir: string, pid: number) {
    super(
      `The data folder ${dataDir} is in use by another InvenTrack (process ${pid}, an older release). ` +
        'Stop that one, or set DATA_DIR to another folder.',
    );
  }
}

/** Throws unless there is no such lock, or its holder is known to have ended. Answers the text of an abandoned lock. */
export async function assertNoOlderRelease(dataDir: string, cluster: Cluster): Promise<string | undefined> {
  const holder = await readHolder(dataDir);
  if (holder === undefined) return undefined;
  const pid = parseInt(holder);
  const found = pid === process.pid ? undefined : await findProcess(pid);
  if (found && holder === `${pid} ${found.startedAt}`) throw new HeldByOlderRelease(dataDir, pid);
  // Only Linux can hide a process. And where its PostgreSQL can be seen, the holder would be seen too.
  if (process.platform !== 'linux' || (await cluster.findServer())) return holder;

  const pidFile = await cluster.readPidFile();
  if ((!pidFile || (await hasEnded(pidFile))) && (await staysUntouched(dataDir))) return holder;
  throw new UsageError(
    `The data folder ${dataDir} is locked by an older InvenTrack, which may be running in another container. ` +
      'If it is, stop it, or run this command in that container. ' +
      `If you are sure that it is not, delete ${lockIn(dataDir)} and try again.`,
  );
}

/** Puts a folder in the lock's place. 1.0.0 cannot take that over, and so does not start. */
export async function shutOutOlderRelease(dataDir: string, abandoned: string | undefined): Promise<void> {
  // A lock that has been taken meanwhile stays, and makes mkdir fail.
  if (abandoned !== undefined && abandoned === (await readHolder(dataDir))) await rm(lockIn(dataDir));
  if ((await stat(lockIn(dataDir)).catch(() => undefined))?.isDirectory()) return;
  await mkdir(lockIn(dataDir));
}

export async function admitOlderRelease(dataDir: string): Promise<void> {
  await rmdir(lockIn(dataDir)).catch(() => undefined);
}

/** A killed PostgreSQL leaves its shared memory behind, and the kernel counts the processes that still use it. */
async function hasEnded({ sharedMemoryId, startedAt }: PidFile): Promise<boolean> {
  const [names = [], ...rows] = (await readFile('/proc/sysvipc/shm', 'utf8').catch(() => ''))
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  const field = (row: string[], name: string): number => Number(row[names.indexOf(name)]);
  const segment = rows.find(
    (row) =>
      field(row, 'shmid') === sharedMemoryId && Math.abs(field(row, 'ctime') - startedAt) <= MAX_SEGMENT_DELAY_SECONDS,
  );
  if (segment) return field(segment, 'nattch') === 0;
  // Another container's memory is not listed, but no process outlives a restart of the machine.
  return startedAt < Date.now() / 1000 - os.uptime();
}

async function staysUntouched(dataDir: string): Promise<boolean> {
  const look = async (): Promise<string> => {
    const segments = await readdir(path.join(dataDir, 'postgres/pg_wal')).catch(() => []);
    const names = ['inventrack.lock', 'postgres.log', 'postgres', ...segments.map((name) => `postgres/pg_wal/${name}`)];
    const files = await Promise.all(names.map((name) => stat(path.join(dataDir, name)).catch(() => undefined)));
    return files.map((file) => file?.mtimeMs).join();
  };
  const before = await look();
  await sleep(WATCH_MS);
  return before === (await look());
}
