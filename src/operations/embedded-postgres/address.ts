import { once } from 'node:events';
import { type AddressInfo, createServer, type ListenOptions } from 'node:net';
import pg from 'pg';

const CONNECT_TIMEOUT_MS = 5_000;

/** Where PostgreSQL listens. It stays the same for as long as any process uses the data folder. */
export interface Address {
  port: number;
  /** A Unix socket in the cluster's folder, which other containers can reach too. Its name has the port in it. */
  hasSocket: boolean;
}

export async function findFreePort(): Promise<number> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}

export async function canListen(options: ListenOptions): Promise<boolean> {
  const probe = createServer((socket) => socket.destroy()).listen(options);
  try {
    await once(probe, 'listening');
    await once(probe.close(), 'close');
    return true;
  } catch {
    return false;
  }
}

/** Runs one statement on a connection of its own. */
export async function runStatement(url: string, statement: string): Promise<void> {
  const client = new pg.Client({
    connectionString: url,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    query_timeout: CONNECT_TIMEOUT_MS,
  });
  client.on('error', () => undefined);
  try {
    await client.connect();
    await client.query(statement);
  } finally {
    await client.end();
  }
}
