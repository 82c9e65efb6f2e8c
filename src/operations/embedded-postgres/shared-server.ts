import { execFile } from 'node:child_process';
import { type FileHandle, open } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { Logger } from '@nestjs/common';
import { isDiskFull } from '../../platform/database/errors.js';
import { codeOf, messageOf, UsageError } from '../../platform/failures.js';
import { Loop } from '../../platform/loop.js';
import { type Address, canListen, findFreePort, runStatement } from './address.js';
import { Cluster } from './cluster.js';
import { DiskReserve } from './disk-reserve.js';
import { FileLock } from './file-lock.js';
import type { Installation } from './installation.js';
import { admitOlderRelease, assertNoOlderRelease, shutOutOlderRelease } from './pid-lock.js';
import { waitUntil } from './processes.js';

const START_ATTEMPTS = 3;
const CHECK_PAUSE_MS = 1_000;
/** Longer than a stop and a start may take together. */
const WAIT_MS = 240_000;
const WRONG_PASSWORD = '28P01';

/**
 * One process's share in the PostgreSQL of a data folder. The first process to join starts it, any of them starts it again
 * when it has ended, and the last to leave stops it. So they can come and go in any order.
 */
export class SharedServer {
  readonly cluster: Cluster;
  readonly reserve: DiskReserve;
  /** Shared by all who have joined. */
  private readonly usersLock: FileLock;
  /** Held while a process joins or leaves, or starts or stops PostgreSQL. */
  private readonly controlLock: FileLock;
  private share?: FileHandle;
  private openFolder?: FileHandle;
  private supervision?: Loop;

  constructor(
    private readonly dataDir: string,
    private readonly installation: Installation,
  ) {
    this.cluster = new Cluster(dataDir);
    this.reserve = new DiskReserve(dataDir);
    this.usersLock = new FileLock(path.join(dataDir, 'users.lock'));
    this.controlLock = new FileLock(path.join(dataDir, 'control.lock'));
  }

  /** Ends once PostgreSQL takes connections. Call `leave` afterwards, also if it fails. */
  async join(): Promise<Address> {
    let joined: Address | undefined;
    const tryToJoin = async (): Promise<boolean> => {
      joined = (await this.usersLock.isFreeFor('exclusive')) ? await this.startAfresh() : await this.findReady();
      if (joined) this.share = await this.usersLock.acquire('shared', WAIT_MS);
      return Boolean(joined);
    };
    await waitUntil(() => this.inControl(tryToJoin), WAIT_MS);
    const address = joined;
    if (!address) throw await this.cluster.failure('is run by another InvenTrack, and takes no connections');
    this.supervision = new Loop('EmbeddedPostgres', CHECK_PAUSE_MS, () => this.supervise(address));
    return address;
  }

  async leave(): Promise<void> {
    try {
      await this.supervision?.stop();
      if (!this.share) return;
      await this.inControl(async () => {
        await this.share?.close();
        if (await this.usersLock.isFreeFor('exclusive')) await this.shutDown();
        else await this.reserve.refill();
      });
    } finally {
      await this.share?.close();
      await this.openFolder?.close();
    }
  }

  /** A URL for this process alone, which works whichever container PostgreSQL runs in. */
  async ownUrl({ port, hasSocket }: Address): Promise<string> {
    const url = await this.cluster.urlAt(port);
    return hasSocket ? `${url}?host=${await this.shortPath()}` : url;
  }

  /** The cluster's folder by a path that is short enough for a socket. */
  private async shortPath(): Promise<string> {
    this.openFolder ??= await open(this.cluster.folder);
    return `/proc/self/fd/${this.openFolder.fd}`;
  }

  private async inControl<T>(work: () => Promise<T>): Promise<T> {
    const control = await this.controlLock.acquire('exclusive', WAIT_MS);
    try {
      return await work();
    } finally {
      await control.close();
    }
  }

  private async findReady(): Promise<Address | undefined> {
    const server = await this.cluster.readPidFile();
    if (!server?.isReady || !(await this.cluster.isRunning())) return undefined;
    const failure = await this.tryConnection(server);
    if (!failure) return server;
    // A port that stays closed under a running server belongs to another container's network.
    if (!server.hasSocket && codeOf(failure) === 'ECONNREFUSED' && !(await this.cluster.findServer())) {
      throw new UsageError(
        `The database of ${this.dataDir} runs in another container, and cannot be reached from here. ` +
          'Run this command in that container, or stop it first.',
      );
    }
    if (isDiskFull(failure) && !(await this.reserve.releaseForConnection())) {
      throw await this.cluster.failure('takes no connections');
    }
    return undefined;
  }

  /** Answers what went wrong, if waiting may mend it. */
  private async tryConnection(address: Address): Promise<unknown> {
    const url = await this.ownUrl(address);
    try {
      return await runStatement(url, 'SELECT');
    } catch (error) {
      if (codeOf(error) === WRONG_PASSWORD) throw this.cluster.passwordLost();
      return error;
    }
  }

  private async startAfresh(): Promise<Address> {
    const { cluster, installation, dataDir } = this;
    const abandonedLock = await assertNoOlderRelease(dataDir, cluster);
    await this.reserve.releaseForStart();
    // Nobody uses the folder, so a server that runs here was left behind by a killed InvenTrack.
    await this.stopServer();
    await shutOutOlderRelease(dataDir, abandonedLock);
    try {
      await cluster.log.dropFailedStatements();
      await cluster.createIfMissing(installation);
      await cluster.replacePasswordIfLost(installation);
      const address = await this.startOnFreePort();
      const failure = await this.tryConnection(address);
      if (failure) throw await cluster.failure(`takes no connections (${messageOf(failure)})`);
      await this.reserve.refill();
      return address;
    } catch (error) {
      await this.shutDown();
      throw error;
    }
  }

  /** Another program can take the port between the probe and the start. */
  private async startOnFreePort(): Promise<Address> {
    // Not every file system can hold a socket.
    const hasSocket =
      process.platform === 'linux' && (await canListen({ path: `${await this.shortPath()}/.s.PGSQL.${Date.now()}` }));
    for (let attempt = 1; ; attempt++) {
      const address = { port: await findFreePort(), hasSocket };
      try {
        await this.cluster.start(this.installation, address);
        return address;
      } catch (error) {
        const wasPortTaken = !(await canListen({ host: '127.0.0.1', port: address.port }));
        if (!wasPortTaken || attempt === START_ATTEMPTS) throw error;
      }
    }
  }

  private async supervise(address: Address): Promise<void> {
    const { cluster, reserve } = this;
    if (!(await cluster.isRunning())) {
      await this.inControl(async () => {
        if (await cluster.isRunning()) return;
        new Logger('EmbeddedPostgres').warn('PostgreSQL is not running. Starting it again.');
        await reserve.releaseForStart();
        await cluster.start(this.installation, address).finally(() => reserve.refill());
      });
    }
    await cluster.log.trim();
    if (!reserve.isWhole() && !reserve.isDiskFull()) await this.inControl(() => reserve.refill());
  }

  private async shutDown(): Promise<void> {
    await this.stopServer();
    await admitOlderRelease(this.dataDir);
    await this.installation.removeCopies();
    if (this.cluster.exists()) await this.reserve.refill();
  }

  /** INT is PostgreSQL's fast, clean shutdown. */
  private stopServer(): Promise<void> {
    return this.cluster.stop(async () => {
      const server = await this.cluster.readPidFile();
      if (!server) return false;
      if (!(await this.cluster.findServer())) {
        // It is in another container, and its id means nothing here. So it is asked to send the signal to itself.
        await runStatement(await this.ownUrl(server), `COPY (SELECT WHERE false) TO PROGRAM 'kill -INT ${server.pid}'`);
      } else if (process.platform === 'win32') {
        await promisify(execFile)(this.installation.program('pg_ctl'), ['kill', 'INT', `${server.pid}`]);
      } else {
        process.kill(server.pid, 'SIGINT');
      }
      return true;
    });
  }
}
