import { randomBytes } from 'node:crypto';
import pg from 'pg';
import { atEnd, startServer } from './process.js';
import { until } from './wait.js';

export async function connect(url) {
  const connection = new pg.Client(url);
  connection.on('error', () => undefined);
  await connection.connect();
  return connection;
}

export async function query(url, text, values = undefined) {
  const connection = await connect(url);
  try {
    return (await connection.query(text, values)).rows;
  } finally {
    await connection.end();
  }
}

export async function createDatabase(template = process.env.TEST_TEMPLATE) {
  const name = `inventrack_test_${randomBytes(6).toString('hex')}`;
  await query(process.env.TEST_POSTGRES, `CREATE DATABASE ${name} TEMPLATE ${template}`);
  atEnd(() => query(process.env.TEST_POSTGRES, `DROP DATABASE ${name} WITH (FORCE)`));
  return Object.assign(new URL(process.env.TEST_POSTGRES), { pathname: name }).href;
}

/** They come at their own times, and would be counted among the requests that wait for a locked table. */
const VALUE_KEEPER_READS = ['%SELECT id FROM products WHERE id > $1 ORDER BY id%', '%FROM unnest(%) product (id)%'];

function throughPooler(url) {
  const port = process.env.TEST_POOLER_PORT;
  return port ? Object.assign(new URL(url), { port }).href : url;
}

/** A real server process on a database of its own, with ways to reach into that database. */
export async function startStore(env = {}) {
  const databaseUrl = env.DATABASE_URL ?? (await createDatabase());
  const sql = (text, values = undefined) => query(databaseUrl, text, values);
  const blocked = () =>
    sql(
      `SELECT pid, query FROM pg_stat_activity
      WHERE datname = current_database() AND wait_event_type = 'Lock' AND query NOT LIKE ALL ($1)`,
      [VALUE_KEEPER_READS],
    );
  return {
    ...(await startServer({ ...env, DATABASE_URL: env.DATABASE_URL ?? throughPooler(databaseUrl) })),
    databaseUrl,
    sql,
    blocked,
    untilBlocked: (count) => until(async () => (await blocked()).length === count),
    /** Runs `statement` in a transaction and keeps its locks until the returned function is called. */
    async hold(statement) {
      const connection = await connect(databaseUrl);
      await connection.query(`BEGIN; ${statement}`);
      return async (ending = 'ROLLBACK') => {
        await connection.query(ending);
        await connection.end();
      };
    },
  };
}

/** One store for a test file. It must end with a clean audit and without having logged an error. */
export function useStore(env = {}) {
  const store = {} as Awaited<ReturnType<typeof startStore>>;
  beforeAll(async () => {
    Object.assign(store, await startStore(typeof env === 'function' ? await env() : env));
    atEnd(async () => {
      const audit = await store.get('/api/stock/audit').catch((error) => error);
      await store.process.stop();
      expect(audit).toEqual({ ok: true, mismatches: [] });
      expect(store.process.output.match(/^.*"level":"error".*$/gm)).toBeNull();
    });
  });
  return store;
}
