import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { pipeline } from 'node:stream';
import { TLSSocket } from 'node:tls';
import { atEnd, runCommand, scratchFolder } from '../support/process.js';
import { connect, createDatabase, query, startStore } from '../support/store.js';
import { tlsSettings } from '../support/tls.js';

const SERVER = new URL(process.env.TEST_POSTGRES);
const USER = `shop_${randomBytes(4).toString('hex')}`;
const REPORTER = `${USER}_reporter`;
const PASSWORD = randomBytes(12).toString('hex');

// Roles belong to the whole server. They are dropped after the databases that use them.
beforeAll(async () => {
  for (const role of [USER, REPORTER, 'anon', 'authenticated']) {
    if ((await query(SERVER.href, 'SELECT FROM pg_roles WHERE rolname = $1', [role])).length > 0) continue;
    await query(SERVER.href, `CREATE ROLE ${role} ${role === USER ? `LOGIN PASSWORD '${PASSWORD}'` : ''}`);
    atEnd(() => query(SERVER.href, `DROP ROLE ${role}`));
  }
});

async function databaseWith(statements, template = 'template0') {
  const url = await createDatabase(template);
  await query(url, statements);
  return url;
}

const asUser = (url) => Object.assign(new URL(url), { username: USER, password: PASSWORD }).href;
/** The shortest command that migrates. */
const open = (DATABASE_URL) => runCommand(['key'], { DATABASE_URL });

async function refusalAt(url) {
  const { code, output } = await open(url);
  expect([code, output]).toEqual([1, expect.not.stringMatching(/^\s+at /m)]);
  return output;
}

/** Runs the SQL that a message gives, as an administrator would. */
const follow = (advice, url) => query(url, advice.match(/^ {2}.*;$/gm).join('\n'));

/** Uses the extensions, a temporary table, a job and the connections for exports. */
async function expectWorkingStore(env) {
  const store = await startStore(env);
  await store.must(200, 'POST', '/api/products/import', 'sku,name,price,stock\nA,Löffel,1,5\n');
  const [product] = (await store.get('/api/products/search?name=loffel')).items;
  await store.order([[product, 1]], { holdSeconds: 600 });
  expect(await store.get('/api/products/stream?format=json')).toMatchObject([{ name: 'Löffel' }]);
  expect(await store.process.stop()).toBe(0);
  expect(store.process.output).not.toMatch(/"level":"(error|warn)"/);
}

describe("under Supabase's default privileges", () => {
  const SUPABASE = ['TABLES', 'SEQUENCES', 'FUNCTIONS']
    .map((kind) => `ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT ALL ON ${kind} TO anon, authenticated;`)
    .join('');
  const EXTENSIONS = `CREATE SCHEMA extensions;
    CREATE EXTENSION pg_trgm SCHEMA extensions; CREATE EXTENSION unaccent SCHEMA extensions;`;

  /** All in the schema `public`, extensions aside, that the role can use in any way. */
  async function openTo(role, url) {
    const rows = await query(
      url,
      `SELECT relname AS name FROM pg_class WHERE relnamespace = 'public'::regnamespace AND CASE relkind
         WHEN 'r' THEN has_table_privilege($1, oid, 'SELECT, INSERT, UPDATE, DELETE, TRUNCATE, REFERENCES, TRIGGER')
         WHEN 'S' THEN has_sequence_privilege($1, oid, 'USAGE, SELECT, UPDATE') END
       UNION ALL SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace
         AND has_function_privilege($1, oid, 'EXECUTE')
         AND oid NOT IN (SELECT objid FROM pg_depend WHERE deptype = 'e') ORDER BY 1`,
      [role],
    );
    return rows.map(({ name }) => name);
  }

  test("a new store is closed, with its extensions off the search path, and another program's table stays open", async () => {
    const url = await databaseWith(`${SUPABASE} ${EXTENSIONS} CREATE TABLE posts (id serial)`);
    await expectWorkingStore({ DATABASE_URL: url });
    for (const role of ['anon', 'authenticated']) expect(await openTo(role, url)).toEqual(['posts', 'posts_id_seq']);
  });

  test('a store that was left open is closed, but for what the operator granted, without waiting for writers', async () => {
    const url = await databaseWith(
      `GRANT ALL ON ALL TABLES IN SCHEMA public TO anon, authenticated;
       GRANT ALL ON ALL SEQUENCES IN SCHEMA public TO anon, authenticated;
       GRANT ALL ON ALL FUNCTIONS IN SCHEMA public TO anon, authenticated;
       REVOKE ALL ON products FROM anon; GRANT SELECT ON products TO anon;
       REVOKE ALL ON orders FROM anon; ALTER TABLE orders ENABLE ROW LEVEL SECURITY;
       CREATE POLICY none ON orders TO authenticated USING (false);
       GRANT ALL ON products TO ${REPORTER}`,
      process.env.TEST_TEMPLATE,
    );
    const openWhileLocked = async (mode) => {
      const busy = await connect(url);
      await busy.query(`BEGIN; LOCK TABLE customers, users IN ${mode} MODE`);
      expect((await open(url).finally(() => busy.end())).code).toBe(0);
    };
    const functions = (await openTo(REPORTER, url)).filter((name) => name !== 'products');
    expect(functions).toContain('fold_text');
    await openWhileLocked('EXCLUSIVE');
    expect(await openTo('anon', url)).toEqual(['products']);
    expect(await openTo('authenticated', url)).toEqual([...functions, 'orders'].sort());
    expect(await openTo(REPORTER, url)).toEqual([...functions, 'products'].sort());

    const versions = () =>
      query(
        url,
        `SELECT xmin FROM pg_proc WHERE proname = 'fold_text' UNION ALL
      SELECT xmin FROM pg_class WHERE relname IN ('store', 'orders_id_seq')`,
      );
    const before = await versions();
    await openWhileLocked('ACCESS EXCLUSIVE');
    expect(await versions()).toEqual(before);
  });

  test('narrower default privileges are taken back too', async () => {
    const url = await databaseWith('ALTER DEFAULT PRIVILEGES IN SCHEMA public GRANT SELECT ON TABLES TO anon');
    await open(url);
    await expect(query(url, 'SET ROLE anon; SELECT token_secret FROM store')).rejects.toThrow('permission denied');
  });
});

describe('a user who does not own the database', () => {
  test('is told every right that is missing', async () => {
    const url = await databaseWith('CREATE SCHEMA "Add-ons"; CREATE EXTENSION unaccent SCHEMA "Add-ons"');
    await query(url, `REVOKE TEMPORARY ON DATABASE ${new URL(url).pathname.slice(1)} FROM PUBLIC`);
    await follow(await refusalAt(asUser(url)), url);
    await expectWorkingStore({ DATABASE_URL: asUser(url) });
  });

  test('is told who owns a store that exists', async () => {
    const [{ owner }] = await query(SERVER.href, 'SELECT quote_ident(current_user) AS owner');
    expect(await refusalAt(asUser(await createDatabase()))).toContain(`Put the user ${owner}, who owns the tables,`);
  });
});

describe("beside another program's tables", () => {
  const TYPEORM = `CREATE TABLE migrations (id serial PRIMARY KEY, timestamp bigint NOT NULL, name varchar NOT NULL);
    INSERT INTO migrations (timestamp, name) VALUES (1700000000000, 'Blog1700000000000');`;
  const LARAVEL = 'CREATE TABLE migrations (id serial, migration text, batch int);';
  const PRODUCTS = 'CREATE TABLE products (title text); CREATE TABLE users (login text);';
  const tablesOf = (url) => query(url, `SELECT tablename FROM pg_tables WHERE schemaname = 'public' ORDER BY 1`);

  test.each([
    ['TypeORM', TYPEORM, 'public.migrations belongs to another program'],
    ['Laravel', LARAVEL, 'public.migrations belongs to another program'],
    ['a shop', PRODUCTS, /relation "(products|users)" already exists/],
  ])('those of %s are named and left alone', async (_name, statements, cause) => {
    const url = await databaseWith(statements);
    const before = await tablesOf(url);
    const refusal = await refusalAt(url);
    expect(refusal).toMatch(cause);
    expect(refusal).toContain('CREATE SCHEMA inventrack');
    expect(await tablesOf(url)).toEqual(before);
  });

  test('the advice gives a store that works, and that can be backed up and restored', async () => {
    const withOwnSchema = async () => {
      const url = await databaseWith(`${TYPEORM} ${PRODUCTS} CREATE EXTENSION pg_trgm`);
      const advice = await refusalAt(url);
      await follow(advice, url);
      return `${url}${url.includes('?') ? '&' : '?'}${/options=\S+/.exec(advice)[0]}`;
    };
    const [url, other] = await Promise.all([withOwnSchema(), withOwnSchema()]);
    await expectWorkingStore({ DATABASE_URL: url });
    expect(await query(url, 'SELECT name FROM public.migrations')).toEqual([{ name: 'Blog1700000000000' }]);

    const file = path.join(scratchFolder(), 'shop.backup');
    expect((await runCommand(['backup', file], { DATABASE_URL: url })).code).toBe(0);
    expect((await runCommand(['restore', file], { DATABASE_URL: other })).code).toBe(0);
    expect(await query(other, 'SELECT name FROM inventrack.products')).toEqual([{ name: 'Löffel' }]);
  });
});

describe('other ways to connect', () => {
  /** Passes what `prepare` makes of each connection on to the tests' PostgreSQL. */
  async function startRelay(address, prepare = async (socket) => socket) {
    const server = net.createServer(async (socket) => {
      const front = await prepare(socket.on('error', () => undefined));
      pipeline(front, net.connect(Number(SERVER.port || 5432), SERVER.hostname), front, () => undefined);
    });
    await once(server.listen(address), 'listening');
    atEnd(() => void server.close());
    return server;
  }

  (process.platform === 'win32' ? test.skip : test)('a Unix socket, in a URL without a host', async () => {
    const folder = scratchFolder();
    await startRelay({ path: path.join(folder, '.s.PGSQL.5432') });
    const { username, password, pathname } = new URL(await createDatabase());
    const url = `postgres://${username}:${password}@${pathname}?host=${folder}`;
    await expectWorkingStore({ DATABASE_URL: url, DATABASE_READ_URL: url });
  });

  test('TLS with a private CA, whose refusal names sslrootcert', async () => {
    const { TLS_CERT, TLS_KEY } = await tlsSettings();
    const relay = await startRelay({ host: '127.0.0.1', port: 0 }, async (socket) => {
      // A client asks for TLS, and PostgreSQL agrees with one letter.
      await once(socket, 'data');
      socket.write('S');
      return new TLSSocket(socket, { isServer: true, cert: readFileSync(TLS_CERT), key: readFileSync(TLS_KEY) });
    });
    const host = `localhost:${relay.address().port}`;
    const url = Object.assign(new URL(await createDatabase()), { host, search: '?sslmode=verify-full' }).href;
    expect(await refusalAt(url)).toContain('Add the parameter sslrootcert');
    expect((await open(`${url}&sslrootcert=${TLS_CERT}`)).code).toBe(0);
  });
});
