import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { PoolClient } from 'pg';
import { Settings } from '../config/settings.js';
import { Unavailable } from '../failures.js';
import { RequestContext } from '../request-context.js';
import { Database, runOn, withConnection } from './database.js';
import { fetchBatches } from './fetch-batches.js';
import { BoundedPool, disconnect, setTimeLimit } from './pool.js';
import type { Statement } from './sql.js';

const MAX_CONNECTIONS = 8;
/** Customers get fewer connections than there are, so that they cannot block the staff's exports. */
const MAX_FOR_CUSTOMERS = 5;
const TIME_LIMIT_MS = 3_600_000;
const BEGIN = `BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL statement_timeout = ${TIME_LIMIT_MS};
  SET LOCAL jit = off; SET LOCAL max_parallel_workers_per_gather = 0`;

/** Long reads, on connections of their own and on the replica if there is one, so that they keep no order waiting. */
@Injectable()
export class BulkReader implements OnApplicationShutdown {
  readonly pool: BoundedPool;
  private running = 0;

  constructor(
    private readonly context: RequestContext,
    { databaseReadUrl }: Settings,
    database: Database,
  ) {
    const connectionString = databaseReadUrl ?? database.url;
    this.pool = new BoundedPool({ connectionString, max: MAX_CONNECTIONS, application_name: 'inventrack export' });
  }

  /** Runs `use` on one snapshot. There is no queue: a download may keep its connection for an hour. */
  async snapshot<T>(use: (client: PoolClient) => Promise<T>): Promise<T> {
    if (this.running >= (this.context.customerId ? MAX_FOR_CUSTOMERS : MAX_CONNECTIONS)) {
      throw new Unavailable('too_many_exports', 'Too many exports or reports are running.', 5);
    }
    this.running++;
    try {
      return await withConnection(this.pool, (client) => inSnapshot(client, use), this.context.signal);
    } finally {
      this.running--;
    }
  }

  read<Row>(statement: Statement): Promise<Row[]> {
    return this.snapshot((client) => runOn<Row>(client, statement));
  }

  /** Hands `consume` the rows in batches, each fetched only when it is asked for. */
  scan<Row, T>(statement: Statement, consume: (batches: AsyncIterable<Row[]>) => Promise<T>): Promise<T> {
    return this.snapshot((client) => consume(fetchBatches<Row>(client, statement)));
  }

  onApplicationShutdown(): Promise<void> {
    return this.pool.end();
  }
}

export async function inSnapshot<T>(client: PoolClient, use: (client: PoolClient) => Promise<T>): Promise<T> {
  try {
    setTimeLimit(client, TIME_LIMIT_MS);
    await client.query(BEGIN);
    const result = await use(client);
    await client.query('COMMIT');
    return result;
  } catch (error) {
    // The connection may be in the middle of a COPY, which only closing it can end.
    disconnect(client);
    throw error;
  }
}

/** Rows from one snapshot. They pass by in batches, so that they do not have to fit in memory. */
export type Rows<Row> = <T>(consume: (batches: AsyncIterable<Row[]>) => Promise<T>) => Promise<T>;

export function transformed<From, To>(
  rows: Rows<From>,
  transform: (batches: AsyncIterable<From[]>) => AsyncIterable<To[]>,
): Rows<To> {
  return (consume) => rows((batches) => consume(transform(batches)));
}
