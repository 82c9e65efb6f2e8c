import { once } from 'node:events';
import https from 'node:https';
import tls from 'node:tls';
import { ADMIN_KEY } from '../support/client.js';
import { connectHttp2, loopbackCertificate } from '../support/http2.js';
import { useStore } from '../support/store.js';
import { tlsSettings } from '../support/tls.js';
import { times, until } from '../support/wait.js';

const api = useStore(tlsSettings);
const authorization = `Bearer ${ADMIN_KEY}`;
/** An HTTP/2 client that gets the headers of an answer and takes none of its body. */
const connectWithoutReading = () => connectHttp2(api.url, { initialWindowSize: 0 });

async function begin(session, route, headers = {}) {
  const stream = session.request({ ':path': route, authorization, ...headers }).on('error', () => undefined);
  const [{ ':status': status }] = await once(stream, 'response');
  return { stream, status };
}

test('the 2,001st request under way is refused, until others have ended', async () => {
  const sessions = await Promise.all(times(20, connectWithoutReading));
  const held = await Promise.all(times(1999, (n) => begin(sessions[n % 20], '/health/live')));
  held.push(await begin(sessions[19], '/health/live'));
  expect(held.filter(({ status }) => status !== 200)).toEqual([]);
  const { status, body, headers } = await api.send('GET', '/api/locations');
  expect([status, body.code, headers.get('retry-after')]).toEqual([503, 'overloaded', '1']);
  for (const session of sessions) session.destroy();
  await until(async () => (await api.send('GET', '/api/locations')).status === 200, 10_000);
});

// One test, so that the waits of 30 s pass side by side.
test('clients that stall are dropped, and what they held is free again', async () => {
  const rows = times(600, (n) => `${n},A,1,${'x'.repeat(40_000)}`);
  await api.must(200, 'POST', '/api/products/import', `sku,name,price,description\n${rows.join('\n')}`);
  const ca = (await loopbackCertificate()).cert;
  const exporting = () =>
    api.sql(`SELECT FROM pg_stat_activity WHERE datname = current_database() AND application_name LIKE 'inventrack%'
      AND state <> 'idle' AND query LIKE 'COPY%'`);

  const [download] = await once(
    https.get(`${api.url}/api/products/stream`, { ca, headers: { authorization } }),
    'response',
  );
  const stalled = await Promise.all(
    // A long download, one whose only chunk is its last, and an ordinary answer.
    ['/api/products/stream', '/api/orders/stream?format=csv', '/api/locations'].map(async (route) =>
      begin(await connectWithoutReading(), route),
    ),
  );
  expect((await exporting()).length).toBeGreaterThanOrEqual(2);

  const slowHeaders = tls.connect(Number(new URL(api.url).port), '127.0.0.1', { ca });
  slowHeaders.write('GET /health HTTP/1.1\r\n');
  const slowBody = await begin(await connectHttp2(api.url), '/api/products', { ':method': 'POST' });
  slowBody.stream.resume();
  expect([slowBody.status, `${await slowHeaders.toArray()}`.split(' ')[1]]).toEqual([408, '408']);

  await until(async () => [...stalled, slowBody].every(({ stream }) => stream.closed), 50_000);
  // Only the answer that was sent whole may end without an error code.
  expect([...stalled, slowBody].map(({ stream }) => stream.rstCode !== 0)).toEqual([true, true, true, false]);
  await until(async () => (await exporting()).length === 0, 20_000);
  await expect(download.toArray()).rejects.toThrow('aborted');
});
