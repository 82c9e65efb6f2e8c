import 'reflect-metadata';
import { setImmediate as nextTurn } from 'node:timers/promises';
import sql from 'sql-template-tag';
import { openDatabase } from '../../src/operations/database-setup/data-source.js';
import { Supplier } from '../../src/purchasing/suppliers/supplier.entity.js';
import { schema } from '../../src/schema.js';
import { orderOf } from '../support/client.js';
import { atEnd } from '../support/process.js';
import { createDatabase, query, startStore } from '../support/store.js';
import { tally, times } from '../support/wait.js';

const deadlocksOf = async (store) =>
  Number(/^inventrack_deadlocks_total (\d+)/m.exec((await store.send('GET', '/metrics')).text)[1]);

describe('a branch that goes on after its transaction has ended stores nothing', () => {
  let url, database;
  beforeAll(async () => {
    url = await createDatabase();
    database = await openDatabase(url, schema, 4);
    atEnd(() => database.close());
  });
  const writes = {
    SQL: () => database.write(sql`INSERT INTO suppliers (name, lead_time_days) VALUES ('Stray', 0)`),
    TypeORM: () => database.dataSource.getRepository(Supplier).insert({ name: 'Stray', leadTimeDays: 0 }),
  };

  test.each(Object.keys(writes))('through %s', async (way) => {
    for (let ticks = 0; ticks < 20; ticks++) {
      let sibling;
      const keepWriting = async () => {
        for (let tick = 0; tick < ticks; tick++) await Promise.resolve();
        for (;;) await Promise.all([writes[way](), nextTurn()]);
      };
      const failing = database.transaction(async () => {
        await writes[way]();
        await Promise.all([(sibling = keepWriting()), Promise.reject(new Error('Refused'))]);
      });
      await expect(failing).rejects.toThrow('Refused');
      await expect(sibling).rejects.toThrow();
    }
    expect(await query(url, 'SELECT name FROM suppliers')).toEqual([]);
  });
});

test('a transaction that meets a deadlock is run again, and counted', async () => {
  const store = await startStore();
  await store.sql(`CREATE SEQUENCE tries;
    CREATE FUNCTION fail_first_try() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
      IF nextval('tries') % 2 = 1 THEN RAISE deadlock_detected; END IF; RETURN NEW; END $$;
    CREATE TRIGGER fail_first_try BEFORE INSERT ON change_sets FOR EACH ROW EXECUTE FUNCTION fail_first_try()`);
  const product = await store.product({ quantityInStock: 5 });
  const order = await store.must(201, 'POST', '/api/orders', orderOf([product, 2]), { 'idempotency-key': 'once' });
  await store.ship(order);
  expect((await store.events()).map(({ type }) => type).join(' ')).toBe(
    'product.created stock.changed order.created stock.changed order.shipped stock.changed invoice.created',
  );
  expect([(await store.reread(product)).quantityInStock, await deadlocksOf(store)]).toEqual([3, 3]);
});

test('racing orders, shipments and transfers take their locks in one order, and never deadlock', async () => {
  const url = await createDatabase();
  // By default a transaction would give up waiting before PostgreSQL looks for a deadlock.
  await query(url, `ALTER DATABASE ${new URL(url).pathname.slice(1)} SET deadlock_timeout = '5ms'`);
  const store = await startStore({ DATABASE_URL: url });
  const toLocationId = (await store.create('/api/locations', { name: 'Annex' })).id;
  // Orders of more than 20 products do not queue before they lock.
  const products = await Promise.all(times(24, () => store.product({ quantityInStock: 1000 })));
  const linesOf = (n) => {
    const some = n % 3 ? products.slice(n % 4) : products.slice(n % 20, (n % 20) + 4);
    return orderOf(...(n % 2 ? some : some.toReversed()).map((product) => [product, 1]));
  };
  const sell = async (n) => {
    const { id } = await store.create('/api/orders', linesOf(n));
    return store.send('POST', `/api/orders/${id}/${n % 4 ? 'shipments' : 'cancel'}`);
  };
  const move = (n) => store.send('POST', '/api/stock/transfers', { fromLocationId: 1, toLocationId, ...linesOf(n) });
  const answers = [];
  for (let round = 0; round < 10; round++) {
    answers.push(...(await Promise.all(times(12, (n) => (n < 8 ? sell : move)(round * 12 + n)))));
  }
  expect([tally(answers), await deadlocksOf(store)]).toEqual([{ 200: 20, 201: 100 }, 0]);
});
