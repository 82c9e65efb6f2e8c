import { startStandIn } from '../support/loopback.js';
import { launch } from '../support/process.js';
import { startStore } from '../support/store.js';
import { until } from '../support/wait.js';

const ALLOW = { WEBHOOK_ALLOW_PRIVATE: 'true' };
const accept = (_request, response) => response.end();
const happen = (store) => store.create('/api/customers', { name: 'A' });
const deliveriesOf = (store, { id }) => store.all(`/api/webhooks/${id}/deliveries`);
const subscribe = (store, { url }, isActive = true) =>
  store.create('/api/webhooks', { url, events: ['customer.created'], isActive });

/** Moves all that the clean-up looks at into the past. */
const age = (store, days) =>
  store.sql(`UPDATE change_sets SET created_at = created_at - interval '${days} days';
    UPDATE import_jobs SET created_at = created_at - interval '${days} days', finished_at = finished_at - interval '${days} days';
    UPDATE webhook_deliveries SET created_at = created_at - interval '${days} days', attempts = (
      SELECT coalesce(jsonb_agg(attempt || jsonb_build_object('at', to_char(now() - interval '${days} days', 'YYYY-MM-DD"T00:00:00.000Z"'))), '[]')
      FROM jsonb_array_elements(attempts::jsonb) attempt)`);

/** A worker cleans up when it starts. */
async function cleanUp(store) {
  await store.sql(`INSERT INTO idempotency_keys VALUES ('test', gen_random_uuid(), '', 200, NULL, '', '2000-01-01')`);
  const worker = launch(['worker'], { DATABASE_URL: store.databaseUrl, ...ALLOW });
  const pending = `SELECT FROM idempotency_keys UNION ALL SELECT FROM pgboss.job WHERE name = 'clean-up'`;
  await until(async () => (await store.sql(pending)).length === 0, 60_000);
  return worker;
}

test('old deliveries are cleaned up, but a paused webhook loses nothing for a year, and then says so', async () => {
  const store = await startStore(ALLOW);
  const receiver = await startStandIn(accept);
  const active = await subscribe(store, await startStandIn(accept));
  const [resumed, forgotten] = [await subscribe(store, receiver, false), await subscribe(store, receiver, false)];
  const { id } = await happen(store);
  await until(async () => (await deliveriesOf(store, active))[0]?.status === 'delivered');
  await until(async () => (await deliveriesOf(store, forgotten)).length === 1);
  await age(store, 31);
  await (await cleanUp(store)).stop();
  expect([await store.events(), await deliveriesOf(store, active), receiver.requests]).toEqual([[], [], []]);

  await store.must(204, 'PATCH', `/api/webhooks/${resumed.id}`, { isActive: true });
  await until(async () => (await deliveriesOf(store, resumed))[0].status === 'delivered');
  expect(receiver.requests.map(({ body }) => JSON.parse(body).data.id)).toEqual([id]);

  await age(store, 335);
  await (await cleanUp(store)).stop();
  expect(await store.events()).toMatchObject([
    { type: 'webhook.deliveries_expired', data: { id: forgotten.id, count: 1 } },
  ]);
  const [failed] = await deliveriesOf(store, forgotten);
  expect(failed).toMatchObject({ status: 'failed', attempts: [{ error: expect.stringContaining('paused') }] });
  await store.must(200, 'POST', `/api/webhooks/${forgotten.id}/deliveries/${failed.id}/resend`);
  await until(() => receiver.requests.length === 2);
});

test('work that no worker has got to for 40 days is still done', async () => {
  const store = await startStore({ ...ALLOW, RUN_JOBS: 'false' });
  const receiver = await startStandIn(accept);
  const webhook = await subscribe(store, receiver);
  await happen(store);
  const { id } = await store.must(202, 'POST', '/api/products/import', 'sku,name,price\nA,A,1', {
    prefer: 'respond-async',
  });
  await store.events();
  await age(store, 40);
  await store.sql(`UPDATE pgboss.job SET keep_until = keep_until - interval '40 days'`);
  // The clean-up and pg-boss's maintenance get there first: the relay and the import have to wait for them.
  await store.sql(`UPDATE pgboss.job SET start_after = 'infinity'; UPDATE pgboss.version SET maintained_on = NULL`);
  const release = await store.hold('SELECT FROM event_consumers FOR UPDATE');
  await cleanUp(store);
  const maintained = async () =>
    `${(await store.sql('SELECT maintained_on::text FROM pgboss.version'))[0].maintained_on}`;
  const first = await until(async () => (await maintained()) !== 'null' && maintained());
  await until(async () => (await maintained()) !== first);
  await release();
  await store.sql('UPDATE pgboss.job SET start_after = now()');
  await until(async () => (await store.get(`/api/imports/${id}`)).status === 'completed');
  await until(async () => (await deliveriesOf(store, webhook))[0]?.status === 'delivered');
  expect(receiver.requests).toHaveLength(1);
});
