import { createReadStream } from 'node:fs';
import path from 'node:path';
import { catalogueFile } from './support/catalogue.js';
import { createDatabase, dropDatabase, startProgram, withServer } from './support/lab.js';
import { downloadProducts, rateOf, wrk } from './support/load.js';
import { interleave, judge } from './support/measure.js';
import { shop } from './support/shop.js';

const PRODUCT = '/api/products/1';
const anyProduct = (route) => ({
  request: `wrk.headers['Cache-Control'] = 'no-cache' return wrk.format('GET', '${route}/' .. math.random(100000))`,
});

export async function productReads() {
  const DATABASE_URL = await shop(100_000);
  await withServer(DATABASE_URL, async (server) => {
    const BODY = JSON.stringify(await server.call('GET', PRODUCT));
    const start = (KIND) =>
      startProgram([path.resolve('bench/support/baseline-server.js')], { KIND, BODY, DATABASE_URL });
    const [bare, nest] = [await start('bare'), await start('nest')];
    const [cached, fromMap, scoped, fixed, uncached, fromOrm] = await interleave(9, 'requests/s', {
      'cached product read': rateOf(server, PRODUCT),
      'plain Nest, from a Map': rateOf(nest, '/map/1'),
      'the same, request-scoped': rateOf(nest, '/scoped/1'),
      'bare node:http': rateOf(bare, '/'),
      'uncached product read': rateOf(server, '', anyProduct('/api/products')),
      'plain Nest, TypeORM findOneBy': rateOf(nest, '', anyProduct('/orm')),
    });
    judge('cached / plain Nest', cached / fromMap, { atLeast: 2 });
    judge('cached / node:http', cached / fixed, { atLeast: 0.3 });
    console.log(`  request-scoped / singleton: ${(scoped / fromMap).toFixed(2)}`);
    judge('uncached / findOneBy', uncached / fromOrm, { atLeast: 1.5 });
    await Promise.all([bare.stop(), nest.stop()]);
  });
}

/** The 99th percentile of cached reads while `work` is repeated. */
async function latencyDuring(server, work, seconds) {
  let isMeasuring = true;
  const working = (async () => {
    while (isMeasuring && work) await work();
  })();
  const { p99Ms } = await wrk(server, PRODUCT, { seconds });
  isMeasuring = false;
  await working;
  return p99Ms;
}

export async function readsUnderBulkWork() {
  const file = await catalogueFile(100_000);
  const full = await shop(100_000);
  const onServer = (url, measure) =>
    withServer(url, async (server) => {
      await wrk(server, PRODUCT, { seconds: 4 });
      return measure(server);
    });

  const [idle, exporting, importing] = await interleave(3, 'ms', {
    '99th percentile, idle': () => onServer(full, (server) => latencyDuring(server)),
    '99th percentile, during an export': () =>
      onServer(full, (server) => latencyDuring(server, () => downloadProducts(server))),
    async '99th percentile, during an import'() {
      const url = await createDatabase();
      await withServer(url, (server) => server.call('POST', '/api/products', { name: 'Read', price: 1 }));
      const p99Ms = await onServer(url, (server) =>
        latencyDuring(server, () => server.call('POST', '/api/products/import', createReadStream(file)), 15),
      );
      await dropDatabase(url);
      return p99Ms;
    },
  });
  judge('during an export / idle', exporting / idle, { atMost: 5 });
  judge('during an import / idle', importing / idle, { atMost: 5 });
}
