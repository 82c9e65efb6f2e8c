import { Webhook } from 'standardwebhooks';
import { isPublicAddress } from '../../src/integrations/webhooks/public-address.js';
import { startStandIn } from '../support/loopback.js';
import { startStore, useStore } from '../support/store.js';
import { times, until } from '../support/wait.js';

const api = useStore({ WEBHOOK_ALLOW_PRIVATE: 'true' });
const accept = (_request, response) => response.writeHead(204).end();
const subscribe = ({ url }, events = ['customer.created']) => api.create('/api/webhooks', { url, events });
const deliveriesOf = ({ id }, store = api) => store.all(`/api/webhooks/${id}/deliveries`);
const happen = () => api.create('/api/customers', { name: 'Zoë' });
const skipWaits = () => api.sql(`UPDATE pgboss.job SET start_after = now() WHERE state < 'active'`);

afterEach(async () => {
  for (const { id } of await api.all('/api/webhooks')) await api.must(204, 'DELETE', `/api/webhooks/${id}`);
});

test('a delivery is the signed event, can be sent again, and is signed with both secrets after a rotation', async () => {
  await happen();
  const receiver = await startStandIn(accept);
  const webhook = await subscribe(receiver, ['customer.*']);
  const cursor = await api.cursorOfNow();
  await api.product();
  await happen();
  const [delivery] = await until(
    async () => (await deliveriesOf(webhook))[0]?.status === 'delivered' && deliveriesOf(webhook),
  );
  const [first] = receiver.requests;
  expect(new Webhook(webhook.secret).verify(first.body, first.headers)).toEqual((await api.events(cursor))[1]);

  const { secret } = await api.must(200, 'POST', `/api/webhooks/${webhook.id}/rotate-secret`);
  await api.must(200, 'POST', `/api/webhooks/${webhook.id}/deliveries/${delivery.id}/resend`);
  const second = await until(() => receiver.requests[1]);
  for (const each of [secret, webhook.secret])
    expect(new Webhook(each).verify(second.body, second.headers).id).toBe(delivery.eventId);
  expect(second.headers['webhook-id']).toBe(first.headers['webhook-id']);
  await api.must(400, 'POST', '/api/webhooks', { url: receiver.url, events: ['order.craeted'] });
});

test('a receiver that is down for ten minutes, during six orders, gets all six', async () => {
  const down = await startStandIn(accept);
  down.stop();
  const webhook = await subscribe(down, ['order.created']);
  const product = await api.product({ quantityInStock: 6 });
  const orders = await Promise.all(times(6, () => api.order([[product, 1]])));
  const haveTried = async (count) =>
    (await deliveriesOf(webhook)).filter(({ attempts }) => attempts.length >= count).length === 6;
  await until(() => haveTried(2));
  // The waits between ten tries add up to more than ten minutes.
  await until(async () => (await skipWaits()) && haveTried(10));

  const receiver = await startStandIn(accept, down.port);
  await until(async () => (await skipWaits()) && receiver.requests.length >= 6);
  expect(receiver.requests.map(({ body }) => JSON.parse(body).data.id).sort()).toEqual(
    orders.map(({ id }) => id).sort(),
  );
  expect((await api.get(`/api/webhooks/${webhook.id}`)).isActive).toBe(true);
});

test('a redirect is not followed, and retries go on for more than a day', async () => {
  const elsewhere = await startStandIn(accept);
  const webhook = await subscribe(
    await startStandIn((_request, response) => response.writeHead(307, { location: elsewhere.url }).end()),
  );
  await happen();
  const waitOf = async (count) =>
    (
      await until(
        async () =>
          (
            await api.sql(
              `SELECT extract(epoch FROM start_after - started_on)::float AS seconds
      FROM pgboss.job WHERE name LIKE 'webhooks%' AND state = 'retry' AND retry_count = $1`,
              [count],
            )
          )[0],
      )
    ).seconds;
  await waitOf(0);
  await api.sql(`UPDATE pgboss.job SET retry_count = 14, start_after = now() WHERE name LIKE 'webhooks%'`);
  expect(await waitOf(15)).toBeGreaterThan(18 * 3600);
  await until(async () => (await skipWaits()) && (await deliveriesOf(webhook))[0].status === 'failed');
  expect([(await deliveriesOf(webhook))[0].attempts[0].responseStatus, elsewhere.requests]).toEqual([307, []]);
});

test.each([
  ['seconds', '7200', 2],
  ['a date', new Date(Date.now() + 3 * 3_600_000).toUTCString(), 3],
  ['more than a day', '9999999999999', 24],
  ['nonsense', 'soon', 0],
])('Retry-After as %s sets the next try', async (_what, header, hours) => {
  const busy = await startStandIn((_request, response) => response.writeHead(429, { 'retry-after': header }).end());
  const webhook = await subscribe(busy);
  await happen();
  await until(async () => (await deliveriesOf(webhook))[0]?.attempts[0]);
  const waits = () =>
    api.sql(`SELECT round(extract(epoch FROM start_after - now()) / 3600)::int AS hours FROM pgboss.job
      WHERE name LIKE 'webhooks%' AND state < 'active'`);
  expect(await until(async () => (await waits())[0])).toEqual({ hours });
});

test('a receiver that always sends Retry-After still runs out of tries', async () => {
  const busy = await startStandIn((_request, response) => response.writeHead(503, { 'retry-after': '1' }).end());
  const webhook = await subscribe(busy);
  await happen();
  await until(async () => (await skipWaits()) && (await deliveriesOf(webhook))[0]?.status === 'failed', 60_000);
  expect(busy.requests).toHaveLength(17);
});

test('a paused webhook sends no retry, until it is resumed', async () => {
  const receiver = await startStandIn((_request, response) => response.writeHead(500).end());
  const webhook = await subscribe(receiver);
  const route = `/api/webhooks/${webhook.id}`;
  await happen();
  await until(() => receiver.requests.length > 0);
  await api.must(204, 'PATCH', route, { isActive: false });
  const jobs = () => api.sql(`SELECT FROM pgboss.job WHERE name LIKE 'webhooks%' AND state <= 'active'`);
  await until(async () => (await skipWaits()) && (await jobs()).length === 0);
  const [{ status, attempts }] = await deliveriesOf(webhook);
  expect([status, attempts.length < 3]).toEqual(['pending', true]);
  await api.must(204, 'PATCH', route, { isActive: true });
  await until(() => receiver.requests.length > attempts.length);
});

test('a receiver that hangs does not delay another', async () => {
  const [hanging, healthy] = [await startStandIn(() => undefined), await startStandIn(accept)];
  const stuck = await subscribe(hanging);
  await subscribe(healthy);
  await Promise.all(times(30, happen));
  await until(() => healthy.requests.length === 30);
  expect((await deliveriesOf(stuck)).flatMap(({ attempts }) => attempts)).toEqual([]);
  hanging.stop();
});

test('loopback is refused unless allowed: at once if the URL shows it, and in any case on connecting', async () => {
  const receiver = await startStandIn(accept);
  const store = await startStore();
  const create = (url) => store.send('POST', '/api/webhooks', { url, events: ['customer.created'], isActive: false });
  const urls = [`http://localhost:${receiver.port}/`, receiver.url];
  for (const url of [...urls, `http://2130706433:${receiver.port}/`, 'ftp://shop.example'])
    expect((await create(url)).status).toBe(400);

  // As if a public name had later been pointed at this machine.
  const webhooks = [(await create('https://shop.example')).body, (await create('https://shop.example')).body];
  for (const [index, { id }] of webhooks.entries())
    await store.sql('UPDATE webhooks SET url = $1, is_active = true WHERE id = $2', [urls[index], id]);
  await store.create('/api/customers', { name: 'A' });
  for (const webhook of webhooks) {
    expect((await until(async () => (await deliveriesOf(webhook, store))[0]?.attempts[0])).error).toMatch(
      'WEBHOOK_ALLOW_PRIVATE',
    );
  }
  expect(receiver.requests).toEqual([]);
});

test('only internet addresses count as public', () => {
  const refused =
    '127.0.0.1 0.0.0.0 10.1.2.3 172.16.0.1 192.168.1.1 169.254.1.1 100.64.0.1 224.0.0.1 :: ::1 fe80::1 fd00::1 ::ffff:10.0.0.1 64:ff9b::a00:1 2002:a00:1:: name';
  expect(refused.split(' ').filter(isPublicAddress)).toEqual([]);
  expect(['93.184.215.14', '172.32.0.1', '2606:2800::1'].every(isPublicAddress)).toBe(true);
});
