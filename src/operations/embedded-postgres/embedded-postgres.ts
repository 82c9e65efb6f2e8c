import { type FileHandle, mkdir } from 'node:fs/promises';
import path from 'node:path';
import { databaseDisk } from '../../platform/database/database-disk.js';
import { codeOf, messageOf, UsageError } from '../../platform/failures.js';
import { Cluster, PostgresFailed } from './cluster.js';
import { FileLock } from './file-lock.js';
import { Installation } from './installation.js';
import { HeldByOlderRelease } from './pid-lock.js';
import { SharedServer } from './shared-server.js';

export interface Postgres {
  /** On loopback, for any process that shares PostgreSQL's network. */
  url: string;
  /** For this process alone. It holds when another container starts PostgreSQL again. */
  ownUrl: string;
  /** PostgreSQL itself stops once no other process uses it. */
  stop: () => Promise<void>;
}

/** For the server, of which a data folder has one at a time. PostgreSQL is started again if it crashes. */
export function startEmbeddedPostgres(dataDir: string): Promise<Postgres> {
  return join(dataDir, 'server');
}

/** For the worker, which may run before, beside and after any number of servers. */
export function followEmbeddedPostgres(dataDir: string): Promise<Postgres> {
  return join(dataDir, 'worker');
}

/** For commands that end by themselves. They migrate the store, so they are refused beside an older release's server. */
export function shareEmbeddedPostgres(dataDir: string): Promise<Postgres> {
  return join(dataDir, 'command');
}

/** For a backup, which changes nothing and so also works beside an older release's server. */
export async function readEmbeddedPostgres(dataDir: string): Promise<Postgres> {
  try {
    return await join(dataDir, 'command');
  } catch (error) {
    const cluster = new Cluster(dataDir);
    const server = error instanceof HeldByOlderRelease && (await cluster.findServer());
    if (!server) throw error;
    const url = await cluster.urlAt(server.port);
    return { url, ownUrl: url, stop: () => Promise.resolve() };
  }
}

async function join(dataDir: string, role: 'server' | 'worker' | 'command'): Promise<Postgres> {
  const server = new SharedServer(dataDir, await Installation.find(dataDir));
  let serverLock: FileHandle | undefined;
  let stopped: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopped ??= server.leave().finally(() => serverLock?.close()));
  try {
    await mkdir(dataDir, { recursive: true });
    if (role === 'server') serverLock = await lockForServer(dataDir);
    const address = await server.join();
    if (role === 'command') await server.reserve.releaseForCommand();
    databaseDisk.measureWith(() => server.reserve.isDiskFull());
    return { url: await server.cluster.urlAt(address.port), ownUrl: await server.ownUrl(address), stop };
  } catch (error) {
    await stop();
    if (codeOf(error) === 'ENOSPC' || (error instanceof PostgresFailed && server.reserve.isDiskFull())) {
      throw new UsageError(
        `The disk of ${dataDir} is full. Free 100 MB on it, or copy the folder to another disk and set DATA_DIR.\n` +
          messageOf(error),
      );
    }
    throw codeOf(error) ? new UsageError(`PostgreSQL cannot run in DATA_DIR: ${messageOf(error)}`) : error;
  }
}

async function lockForServer(dataDir: string): Promise<FileHandle> {
  const lock = await new FileLock(path.join(dataDir, 'server.lock')).tryAcquire();
  if (lock) return lock;
  throw new UsageError(
    `The data folder ${dataDir} is in use by another InvenTrack, here or in another container. ` +
      'Stop that one, or set DATA_DIR to another folder.',
  );
}
