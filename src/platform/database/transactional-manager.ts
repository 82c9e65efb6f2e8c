import { type DataSource, type EntityManager, QueryFailedError } from 'typeorm';
import { Failure } from '../failures.js';
import { currentTransaction } from '../scope.js';

type Work = (manager: EntityManager) => Promise<unknown>;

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
    transaction(first: string | Work, second?: Work): Promise<unknown> {
      if (typeof first === 'string' && first !== 'READ COMMITTED') {
        return Promise.reject(
          new Error(`Transactions are READ COMMITTED, not ${first}. Lock the rows that you rely on.`),
        );
      }
      const work = (): Promise<unknown> => (typeof first === 'string' ? second! : first)(manager);
      return currentTransaction() ? inSavepoint(connection, work) : connection.transaction(work);
    },
  });
  Object.assign(dataSource, { manager });
}

async function inSavepoint<T>({ query }: Connection, work: () => Promise<T>): Promise<T> {
  await query('SAVEPOINT nested', []);
  try {
    return await work();
  } catch (error) {
    await query('ROLLBACK TO nested', []);
    throw error;
  } finally {
    await query('RELEASE nested', []);
  }
}

/** TypeORM wraps whatever the connection throws, even a failure such as "no connection could be had". */
function unwrapFailure(error: unknown): never {
  throw error instanceof QueryFailedError && error.driverError instanceof Failure ? error.driverError : error;
}
