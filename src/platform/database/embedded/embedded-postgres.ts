import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdir } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Logger } from '@nestjs/common';
import { codeOf, messageOf, UsageError } from '../../failures.js';
import { Cluster } from './cluster.js';
import { FolderInUse, lockFolder } from './folder-lock.js';
import { findInstallation, type Installation } from './installation.js';

const START_ATTEMPTS = 3;
const RESTART_PAUSE_MS = 1_000;

export interface Postgres {
  url: string;
  stop: () => Promise<void>;
}

async function findFreePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

/** Runs PostgreSQL in `dataDir` until it is stopped, and starts it again if it crashes. */
export async function startEmbeddedPostgres(dataDir: string): Promise<Postgres> {
  const cleanUps: (() => Promise<void>)[] = [];
  const stop = async (): Promise<void> => {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  };
  try {
    await mkdir(dataDir, { recursive: true });
    cleanUps.push(await lockFolder(dataDir));
    const installation = await findInstallation(dataDir);
    cleanUps.push(installation.remove);
    const cluster = new Cluster(dataDir);
    await cluster.createIfMissing(installation);
    // We hold the lock, so a server that runs here was left behind by a killed InvenTrack.
    await cluster.stop(installation);
    const { server, port } = await startOnFreePort(cluster, installation);
    cleanUps.push(supervise(server, cluster, installation, port));
    return { url: await cluster.urlAt(port), stop };
  } catch (error) {
    await stop();
    throw codeOf(error) ? new UsageError(`PostgreSQL cannot run in DATA_DIR: ${messageOf(error)}`) : error;
  }
}

/** For commands that may run beside the server: uses its database if it is running, else starts it. */
export async function shareEmbeddedPostgres(dataDir: string): Promise<Postgres> {
  try {
    return await startEmbeddedPostgres(dataDir);
  } catch (error) {
    const cluster = new Cluster(dataDir);
    const server = error instanceof FolderInUse && (await cluster.findServer());
    if (!server) throw error;
    return { url: await cluster.urlAt(server.port), stop: () => Promise.resolve() };
  }
}

/** Another program can take the port between the probe and the start. */
async function startOnFreePort(
  cluster: Cluster,
  installation: Installation,
): Promise<{ server: ChildProcess; port: number }> {
  for (let attempt = 1; ; attempt++) {
    const port = await findFreePort();
    try {
      return { server: await cluster.start(installation, port), port };
    } catch (error) {
      if (attempt === START_ATTEMPTS) throw error;
      await sleep(RESTART_PAUSE_MS);
    }
  }
}

/** Restarts the server, on the same port, whenever it ends. Returns the way to stop it for good. */
function supervise(
  first: ChildProcess,
  cluster: Cluster,
  installation: Installation,
  port: number,
): () => Promise<void> {
  const logger = new Logger('EmbeddedPostgres');
  let isStopping = false;
  let restarting = Promise.resolve();

  function watch(server: ChildProcess): void {
    server.once('exit', () => {
      restarting = restart();
    });
  }
  async function restart(): Promise<void> {
    while (!isStopping) {
      logger.warn('PostgreSQL is not running. Starting it again.');
      await sleep(RESTART_PAUSE_MS);
      try {
        return watch(await cluster.start(installation, port));
      } catch (error) {
        logger.warn(messageOf(error));
      }
    }
  }

  watch(first);
  return async () => {
    isStopping = true;
    await restarting;
    await cluster.stop(installation);
  };
}
