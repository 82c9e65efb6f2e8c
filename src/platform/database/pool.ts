import { Socket } from 'node:net';
import pg from 'pg';
import { Decimal } from '../numbers/decimal.js';
import { databaseUnreachable, overloaded } from './errors.js';

export const STATEMENT_TIMEOUT_MS = 15_000;
const CONNECTION_WAIT_MS = 5_000;
const MAX_WAITING = 1_000;
/** A connection kept for longer is cut. It is the only way to notice a server that has gone silent. */
const CONNECTION_TIME_LIMIT_MS = 30_000;

/** What `pg` knows of a connection and does not declare. */
interface ClientInternals {
  processID: number;
  secretKey: number;
}

const types = new pg.TypeOverrides();
types.setTypeParser(pg.types.builtins.NUMERIC, (text) => Decimal.of(text));
types.setTypeParser(pg.types.builtins.INT8, Number);
// A day is no moment. As a Date it would be midnight in this machine's time zone.
types.setTypeParser(pg.types.builtins.DATE, String);
// Dates are sent in UTC. In local time, old dates would be off by the seconds that their zone's offset once had.
pg.defaults.parseInputDatesAsUTC = true;

const directClients = new WeakSet<pg.ClientBase>();
const timeLimits = new WeakMap<pg.ClientBase, NodeJS.Timeout>();

/** False behind a pooler such as PgBouncer, where nothing may outlive a transaction. */
export const keepsSessionState = (client: pg.ClientBase): boolean => directClients.has(client);

async function prepareSession(client: pg.ClientBase): Promise<void> {
  // Without a listener, a connection that breaks between two queries would end the process.
  client.on('error', () => undefined);
  setTimeLimit(client as pg.PoolClient, CONNECTION_WAIT_MS);
  const { rows } = await client.query<{ pid: number }>('SELECT pg_backend_pid() AS pid');
  // Behind a pooler, the process id of the handshake is not that of the real backend.
  if (rows[0]?.pid !== (client as unknown as ClientInternals).processID) return;
  await client.query(`SET statement_timeout = ${STATEMENT_TIMEOUT_MS}; SET jit = off`);
  directClients.add(client);
}

/** Call it while no statement is under way. COPY needs it off. */
export function setPipelining(client: pg.PoolClient, pipeline: boolean): void {
  Object.assign(client, { pipeline });
}

export function setTimeLimit(client: pg.PoolClient, ms: number): void {
  clearTimeout(timeLimits.get(client));
  timeLimits.set(client, setTimeout(() => disconnect(client), ms).unref());
}

/** Closes a connection at once. Its pool then discards it. */
export function disconnect(client: pg.PoolClient): void {
  client.end().catch(() => undefined);
  client.connection.stream.destroy();
}

/** Asks the server to stop what `client` is running, and closes it so that a late request cannot hit another query. */
export async function cancel(client: pg.PoolClient): Promise<void> {
  const { processID, secretKey } = client as unknown as ClientInternals;
  const request = Buffer.alloc(16);
  [16, 80877102, processID, secretKey].forEach((word, index) => request.writeInt32BE(word, index * 4));
  const socket = new Socket().setTimeout(CONNECTION_WAIT_MS, () => socket.destroy());
  socket.on('error', () => undefined);
  if (client.host.startsWith('/')) socket.connect(`${client.host}/.s.PGSQL.${client.port}`);
  else socket.connect(client.port, client.host);
  socket.resume().write(request);
  // The connection stays open until the request has been taken, as a pooler needs it to find the query.
  await new Promise((resolve) => socket.once('close', resolve));
  disconnect(client);
}

type ConnectCallback = Parameters<pg.Pool['connect']>[0];

/** A pool in which every wait has a limit: the queue, the time in it, and the time a connection is kept. */
export class BoundedPool extends pg.Pool {
  constructor(config: pg.PoolConfig) {
    super({
      application_name: 'inventrack',
      idleTimeoutMillis: 60_000,
      ...config,
      connectionTimeoutMillis: CONNECTION_WAIT_MS,
      keepAlive: true,
      types,
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- the pool does await this hook
      onConnect: prepareSession,
    });
    this.on('acquire', (client) => setTimeLimit(client, CONNECTION_TIME_LIMIT_MS));
    this.on('release', (_error, client) => clearTimeout(timeLimits.get(client)));
    // The pool has already dropped the idle connection that failed.
    this.on('error', () => undefined);
  }

  override connect(): Promise<pg.PoolClient>;
  override connect(callback: ConnectCallback): void;
  override connect(callback?: ConnectCallback): Promise<pg.PoolClient> | void {
    const acquired = this.acquire();
    if (!callback) return acquired;
    acquired.then(
      (client) => callback(undefined, client, (error?: Error) => client.release(error)),
      (error: Error) => callback(error, undefined, () => undefined),
    );
  }

  private async acquire(): Promise<pg.PoolClient> {
    if (this.waitingCount >= MAX_WAITING) throw overloaded();
    try {
      return await super.connect();
    } catch (cause) {
      throw databaseUnreachable('No database connection could be had.', cause);
    }
  }
}
