import { type ChildProcess, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { chown, mkdir, readdir, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { codeOf, UsageError } from '../../platform/failures.js';
import { type Address, canListen } from './address.js';
import { FileLock } from './file-lock.js';
import { openInDataFolder } from './files.js';
import { type Installation, isOpenToAll, type Program } from './installation.js';
import { LOG_SETTINGS, PostgresLog } from './postgres-log.js';
import { findProcess, waitUntil, worksIn } from './processes.js';

const USER = 'inventrack';
const START_TIMEOUT_MS = 120_000;
const STOP_TIMEOUT_MS = 60_000;
const IS_WINDOWS = process.platform === 'win32';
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
  fsync: 'on',
  synchronous_commit: 'on',
  timezone: 'UTC',
  max_connections: '200',
  shared_buffers: '256MB',
  max_wal_size: '2GB',
  random_page_cost: '1.1',
  ...LOG_SETTINGS,
};

/** What PostgreSQL's postmaster.pid says. It may be left over, and its `pid` may be that of another container. */
export interface PidFile extends Address {
  pid: number;
  /** In seconds since 1970. */
  startedAt: number;
  sharedMemoryId: number;
  isReady: boolean;
}

export class PostgresFailed extends UsageError {}

const asOptions = (settings: object): string[] => Object.entries(settings).map(([name, value]) => `--${name}=${value}`);
const newPassword = (): string => randomBytes(24).toString('base64url');
const hasEnded = (child: ChildProcess): boolean => child.exitCode !== null || child.signalCode !== null;

async function succeeds(child: ChildProcess): Promise<boolean> {
  if (!hasEnded(child)) await once(child, 'exit');
  return child.exitCode === 0;
}

/** The files of one embedded PostgreSQL in a data folder, and the programs that run on them. */
export class Cluster {
  readonly folder: string;
  readonly passwordFile: string;
  readonly log: PostgresLog;
  /** Inherited by each of PostgreSQL's processes, so it is free only when the last one has ended. */
  private readonly lock: FileLock;

  constructor(dataDir: string) {
    this.folder = path.join(dataDir, 'postgres');
    this.passwordFile = path.join(dataDir, 'postgres.password');
    this.log = new PostgresLog(path.join(dataDir, 'postgres.log'));
    this.lock = new FileLock(path.join(dataDir, 'postgres.lock'));
  }

  exists(): boolean {
    return existsSync(this.folder);
  }

  async urlAt(port: number): Promise<string> {
    const password = await this.readPassword();
    if (!password) throw this.passwordLost();
    return `postgres://${USER}:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres`;
  }

  passwordLost(): UsageError {
    return new UsageError(
      `The database's password in ${this.passwordFile} is lost or wrong. Stop every InvenTrack that uses this folder, ` +
        'delete that file if it is there, and start again: a new password is then made, and no data is lost.',
    );
  }

  async readPidFile(): Promise<PidFile | undefined> {
    const text = await readFile(path.join(this.folder, 'postmaster.pid'), 'utf8').catch(() => '');
    if (!text) return undefined;
    const [pid, , startedAt, port, socketFolder, , sharedMemory, status] = text.split('\n').map((line) => line.trim());
    return {
      pid: Number(pid),
      startedAt: Number(startedAt),
      port: Number(port),
      hasSocket: Boolean(socketFolder),
      sharedMemoryId: Number(sharedMemory?.split(/\s+/)[1]),
      isReady: status === 'ready',
    };
  }

  /** The server that runs on these files, whoever started it, if this process can see it. */
  async findServer(): Promise<PidFile | undefined> {
    const server = await this.readPidFile();
    if (!server || !(await findProcess(server.pid))?.name.includes('postgres')) return undefined;
    // The id may belong to another PostgreSQL, or the folder may be a copy. Linux can tell.
    return process.platform !== 'linux' || (await worksIn(server.pid, this.folder)) ? server : undefined;
  }

  /** Whether any process of PostgreSQL is at work on these files, in any container. */
  async isRunning(): Promise<boolean> {
    return !(await this.lock.isFreeFor('shared')) || Boolean(await this.findServer());
  }

  /** Repeats `askToStop` until it gets through, as a server that is still starting may not hear it. */
  async stop(askToStop: () => Promise<boolean>): Promise<void> {
    let wasHeard = false;
    const hasStopped = async (): Promise<boolean> => {
      if (!(await this.isRunning())) return true;
      wasHeard ||= await askToStop().catch(() => false);
      return false;
    };
    if (await waitUntil(hasStopped, STOP_TIMEOUT_MS)) return;
    throw await this.failure(`did not stop. End the postgres processes that work in ${this.folder}, and try again`);
  }

  /** Works in a draft folder, so that an interrupted first start leaves nothing half made. */
  async createIfMissing(installation: Installation): Promise<void> {
    if (this.exists()) return;
    const draft = `${this.folder}.new`;
    await rm(draft, { recursive: true, force: true });
    await mkdir(draft, { mode: 0o700 });
    const password = newPassword();
    await this.writePassword(password);
    const passwordCopy = path.join(draft, 'password');
    await writeFile(passwordCopy, password, { mode: 0o600 });
    await mkdir(path.join(draft, 'cluster'), { mode: 0o700 });
    const { account } = installation;
    for (const file of account ? [draft, passwordCopy, path.join(draft, 'cluster')] : []) {
      await chown(file, account!.uid, account!.gid);
    }
    const options = [...INITDB_OPTIONS, '--pwfile=../password'];
    const initdb = await this.run(installation, 'initdb', options, { folder: path.join(draft, 'cluster') });
    if (!(await succeeds(initdb))) throw await this.failure('could not be set up');
    await rename(path.join(draft, 'cluster'), this.folder);
    await rm(draft, { recursive: true });
  }

  /** Single-user mode asks for no password. The server must not be running. */
  async replacePasswordIfLost(installation: Installation): Promise<void> {
    if (await this.readPassword()) return;
    await this.removeLeftovers();
    const password = newPassword();
    const options = [...asOptions({ ...LOG_SETTINGS, exit_on_error: 'on' }), 'postgres'];
    const input = `ALTER ROLE ${USER} PASSWORD '${password}'\n`;
    const postgres = await this.run(installation, 'postgres', options, { mode: '--single', input });
    if (!(await succeeds(postgres))) throw await this.failure('could not be given a new password');
    await this.writePassword(password);
    console.error(`${this.passwordFile} was lost, so the embedded PostgreSQL has been given a new password.`);
  }

  /** Starts a server on files that no other server is using, and waits until it takes connections. */
  async start(installation: Installation, { port, hasSocket }: Address): Promise<void> {
    await this.removeLeftovers();
    const isPortNeededOrFree = !hasSocket || (await canListen({ host: '127.0.0.1', port }));
    const options = asOptions({
      ...SERVER_SETTINGS,
      port,
      listen_addresses: isPortNeededOrFree ? '127.0.0.1' : '',
      // A socket's path may have about 100 bytes, which the folder's real path could exceed.
      unix_socket_directories: hasSocket ? '/proc/self/cwd' : '',
    });
    // postgres.exe refuses an administrator's rights. pg_ctl gives them up, and ends once it has started the server.
    const child = IS_WINDOWS
      ? await this.run(installation, 'pg_ctl', ['start', '-t', `${START_TIMEOUT_MS / 1000}`, '-o', options.join(' ')])
      : await this.run(installation, 'postgres', options);
    const hasFailed = (): boolean => hasEnded(child) && !(IS_WINDOWS && child.exitCode === 0);
    const settled = async (): Promise<boolean> => hasFailed() || Boolean((await this.readPidFile())?.isReady);
    // It stays for the other processes that use it, if this one ends first.
    child.unref();
    if ((await waitUntil(settled, START_TIMEOUT_MS)) && !hasFailed()) return;
    child.kill('SIGQUIT');
    throw await this.failure('did not start');
  }

  async failure(what: string): Promise<UsageError> {
    return new PostgresFailed(
      `The embedded PostgreSQL ${what}. The end of ${this.log.file}:\n${await this.log.lastLines()}`,
    );
  }

  private async readPassword(): Promise<string> {
    try {
      return (await readFile(this.passwordFile, 'utf8')).trim();
    } catch (error) {
      if (codeOf(error) === 'ENOENT') return '';
      throw error;
    }
  }

  private async writePassword(password: string): Promise<void> {
    await rm(this.passwordFile, { force: true });
    const file = await openInDataFolder(this.passwordFile, 'a');
    try {
      await file.writeFile(password);
      await file.sync();
    } finally {
      await file.close();
    }
  }

  /** PostgreSQL would take these for a live server's if their process id has gone to another process. */
  private async removeLeftovers(): Promise<void> {
    for (const name of await readdir(this.folder)) {
      if (name === 'postmaster.pid' || name.startsWith('.s.PGSQL.')) await rm(path.join(this.folder, name));
    }
  }

  private async run(
    installation: Installation,
    name: Program,
    options: string[],
    { folder = this.folder, mode, input }: { folder?: string; mode?: '--single'; input?: string } = {},
  ): Promise<ChildProcess> {
    const { account } = installation;
    const owner = await stat(folder);
    // Files made by an ordinary user stay theirs when root starts the server.
    const runAs = account && (owner.uid === 0 ? account : { uid: owner.uid, gid: owner.gid });
    if (runAs && owner.uid === 0) await once(spawn('chown', ['-R', `${runAs.uid}:${runAs.gid}`, folder]), 'exit');
    // A process keeps the working folder that root gave it, even where it may not walk the path to it.
    const isHidden = runAs && process.platform === 'linux' && !(await isOpenToAll(path.dirname(this.folder)));
    const args = [...(mode ? [mode] : []), '-D', isHidden ? '/proc/self/cwd' : folder, ...options];
    const program = await installation.programForAccount(name);
    const log = await this.log.open();
    try {
      const lock = await this.lock.acquire('exclusive', STOP_TIMEOUT_MS);
      try {
        const child = spawn(program, args, {
          ...runAs,
          cwd: folder,
          env: { PATH: process.env.PATH, SystemRoot: process.env.SystemRoot, LC_ALL: 'C' },
          // Windows passes no lock on to a child. There, every process can be seen instead.
          stdio: [input ? 'pipe' : 'ignore', log.fd, log.fd, IS_WINDOWS ? 'ignore' : lock.fd],
          // Out of our process group, so that Ctrl-C does not stop it under requests that are still running.
          detached: true,
          windowsHide: true,
        });
        await once(child, 'spawn');
        child.stdin?.on('error', () => undefined).end(input);
        return child;
      } finally {
        await lock.close();
      }
    } finally {
      await log.close();
    }
  }
}
