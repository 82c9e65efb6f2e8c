import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chown, mkdir, open, readFile, readlink, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { UsageError } from '../../failures.js';
import { type Installation, isOpenToAll } from './installation.js';
import { findProcess, waitUntil } from './processes.js';

const USER = 'inventrack';
const START_TIMEOUT_MS = 120_000;
const STOP_TIMEOUT_MS = 60_000;
const MAX_LOG_BYTES = 10 * 1024 * 1024;
const INITDB_OPTIONS = [
  `--username=${USER}`,
  '--auth=scram-sha-256',
  '--encoding=UTF8',
  // Built into PostgreSQL, so neither the environment nor an upgrade of the system's libraries changes any index.
  '--locale=C',
  '--locale-provider=builtin',
  '--builtin-locale=C.UTF-8',
];
const SERVER_SETTINGS = {
  listen_addresses: '127.0.0.1',
  unix_socket_directories: '',
  fsync: 'on',
  synchronous_commit: 'on',
  timezone: 'UTC',
  max_connections: '200',
  shared_buffers: '256MB',
  max_wal_size: '2GB',
  random_page_cost: '1.1',
  log_checkpoints: 'off',
  log_min_error_statement: 'panic',
};

/** The files of one embedded PostgreSQL in a data folder, and the programs that run on them. */
export class Cluster {
  private readonly folder: string;
  private readonly passwordFile: string;
  private readonly logFile: string;

  constructor(dataDir: string) {
    this.folder = path.join(dataDir, 'postgres');
    this.passwordFile = path.join(dataDir, 'postgres.password');
    this.logFile = path.join(dataDir, 'postgres.log');
  }

  exists(): boolean {
    return existsSync(this.folder);
  }

  async urlAt(port: number): Promise<string> {
    return `postgres://${USER}:${(await readFile(this.passwordFile, 'utf8')).trim()}@127.0.0.1:${port}/postgres`;
  }

  /** The server that runs on these files, whoever started it. */
  async findServer(): Promise<{ pid: number; port: number; isReady: boolean } | undefined> {
    const lines = (await readFile(path.join(this.folder, 'postmaster.pid'), 'utf8').catch(() => '')).split('\n');
    const pid = Number(lines[0]);
    if (!(await findProcess(pid))?.name.includes('postgres')) return undefined;
    // The id may since have gone to another PostgreSQL, or the folder may be a copy. Linux can tell.
    const workingFolder = await readlink(`/proc/${pid}/cwd`).catch(() => undefined);
    if (workingFolder && workingFolder !== (await realpath(this.folder))) return undefined;
    return { pid, port: Number(lines[3]), isReady: lines[7]?.trim() === 'ready' };
  }

  /** Works in a draft folder, so that an interrupted first start leaves nothing half made. */
  async createIfMissing(installation: Installation): Promise<void> {
    if (this.exists()) return;
    const draft = `${this.folder}.new`;
    await rm(draft, { recursive: true, force: true });
    await mkdir(draft, { mode: 0o700 });
    const password = randomBytes(24).toString('base64url');
    await writeFile(this.passwordFile, password, { mode: 0o600, flush: true });
    const passwordCopy = path.join(draft, 'password');
    await writeFile(passwordCopy, password, { mode: 0o600 });
    await mkdir(path.join(draft, 'cluster'), { mode: 0o700 });
    const { account } = installation;
    for (const file of account ? [draft, passwordCopy, path.join(draft, 'cluster')] : []) {
      await chown(file, account!.uid, account!.gid);
    }
    const options = [...INITDB_OPTIONS, '--pwfile=../password'];
    const initdb = await this.run(installation, 'initdb', path.join(draft, 'cluster'), options);
    if ((await once(initdb, 'exit'))[0] !== 0) throw await this.failure('could not be set up');
    await rename(path.join(draft, 'cluster'), this.folder);
    await rm(draft, { recursive: true });
  }

  /** Starts a server on files that no other server is using, and waits until it takes connections. */
  async start(installation: Installation, port: number): Promise<ChildProcess> {
    await rm(path.join(this.folder, 'postmaster.pid'), { force: true });
    const settings = Object.entries({ ...SERVER_SETTINGS, port }).map(([name, value]) => `--${name}=${value}`);
    const server = await this.run(installation, 'postgres', this.folder, settings);
    const hasEnded = (): boolean => server.exitCode !== null || server.signalCode !== null;
    const settled = async (): Promise<boolean> => hasEnded() || Boolean((await this.findServer())?.isReady);
    if ((await waitUntil(settled, START_TIMEOUT_MS)) && !hasEnded()) return server;
    server.kill('SIGQUIT');
    throw await this.failure('did not start');
  }

  async stop(installation: Installation): Promise<void> {
    const server = await this.findServer();
    if (!server) return;
    // INT is PostgreSQL's fast, clean shutdown. pg_ctl can deliver it on Windows too.
    await once(
      spawn(installation.program('pg_ctl'), ['kill', 'INT', String(server.pid)], installation.account),
      'exit',
    );
    if (!(await waitUntil(async () => !(await findProcess(server.pid)), STOP_TIMEOUT_MS))) {
      throw await this.failure(`did not stop (process ${server.pid})`);
    }
  }

  private async run(
    { program, account }: Installation,
    name: 'initdb' | 'postgres',
    folder: string,
    options: string[],
  ): Promise<ChildProcess> {
    const owner = await stat(folder);
    // Files made by an ordinary user stay theirs when root starts the server.
    const runAs = account && (owner.uid === 0 ? account : { uid: owner.uid, gid: owner.gid });
    if (runAs && owner.uid === 0) await once(spawn('chown', ['-R', `${runAs.uid}:${runAs.gid}`, folder]), 'exit');
    // A process keeps the working folder that root gave it, even where it may not walk the path to it.
    const isHidden = runAs && process.platform === 'linux' && !(await isOpenToAll(path.dirname(this.folder)));
    const logSize = (await stat(this.logFile).catch(() => undefined))?.size ?? 0;
    const log = await open(this.logFile, logSize > MAX_LOG_BYTES ? 'w' : 'a', 0o600);
    try {
      const child = spawn(program(name), ['-D', isHidden ? '/proc/self/cwd' : folder, ...options], {
        ...runAs,
        cwd: folder,
        env: { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: 'C' },
        stdio: ['ignore', log.fd, log.fd],
        // Out of our process group, so that Ctrl-C does not stop it under requests that are still running.
        detached: true,
        windowsHide: true,
      });
      await once(child, 'spawn');
      return child;
    } finally {
      await log.close();
    }
  }

  private async failure(what: string): Promise<UsageError> {
    const tail = (await readFile(this.logFile, 'utf8')).trimEnd().split('\n').slice(-6).join('\n');
    return new UsageError(`The embedded PostgreSQL ${what}. The end of ${this.logFile}:\n${tail}`);
  }
}
