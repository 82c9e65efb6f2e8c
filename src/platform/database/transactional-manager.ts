import { type DataSource, QueryFailedError } from 'typeorm';
import { Failure } from '../failures.js';
import { currentTransaction } from '../scope.js';

interface Connection {
  query: (text: string, values: unknown[]) => Promise<unknown>;
  transaction: <T>(work: () => Promise<T>) => Promise<T>;
}

/**
 * Has the data source's manager, and so every injected `Repository`, send its statements through `connection`, which
 * chooses the open transaction or the pool at the moment of sending.
 */
export function routeManagerThrough(dataSource: DataSource, connection: Connection): void {
  const runner = dataSource.createQueryRunner();
  const { manager } = runner;
  const query = runner.query.bind(runner);
  Object.defineProperty(runner, 'isTransactionActive', { get: () => Boolean(currentTransaction()) });
  Object.assign(runner, {
    connect: () => Promise.resolve(connection),
    query: (...args: Parameters<typeof query>) => query(...args).catch(unwrapFailure),
  });

  // These would start a transaction on the runner, which has no connection of its own.
  for (const method of ['save', 'remove', 'softRemove', 'recover'] as const) {
    const write = manager[method].bind(manager) as (...args: unknown[]) => Promise<unknown>;
    Object.assign(manager, { [method]: (...args: unknown[]) => connection.transaction(() => write(...args)) });
  }
  Object.assign(manager, {
    transaction: (...args: unknown[]) =>
      connection.transaction(() => (args.at(-1) as (manager: unknown) => Promise<unknown>)(manager)),
  });
  Object.assign(dataSource, { manager });
}

/** TypeORM wraps whatever the connection throws, even a failure such as "no connection could be had". */
function unwrapFailure(error: unknown): never {
  throw error instanceof QueryFailedError && error.driverError instanceof Failure ? error.driverError : error;
}
