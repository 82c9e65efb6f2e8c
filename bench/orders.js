import { createDatabase, dropDatabase, withServer } from './support/lab.js';
import { rateOf, runTool, scriptFile, SECONDS, wrk } from './support/load.js';
import { interleave, judge } from './support/measure.js';
import { withReleasedShop } from './support/release.js';
import { shop } from './support/shop.js';

const ANY = 'math.random(2, 100000)';
const ordersOf = (first, connections, hasKey = false) => ({
  connections,
  request: `wrk.headers['Content-Type'] = 'application/json'
    ${hasKey ? `wrk.headers['Idempotency-Key'] = string.format('%d %d %d', os.time(), math.random(1e9), math.random(1e9))` : ''}
    local line = '{"productId":%d,"quantity":1}'
    local body = '{"lines":[' .. line .. ',' .. line .. ',' .. line .. ']}'
    return wrk.format('POST', '/api/orders', nil, string.format(body, ${first}, ${ANY}, ${ANY}))`,
});

/** The rows that an order writes, in one statement: order, lines, reservations, levels, totals and events. */
const PGBENCH = `
\\set a random(1, 30000)
\\set b random(30001, 60000)
\\set c random(60001, 100000)
WITH totals AS (
  UPDATE products SET quantity_reserved = quantity_reserved + 1 WHERE id IN (:a, :b, :c)
  RETURNING id, sku, name, price, quantity_in_stock, quantity_reserved),
levels AS (UPDATE stock_levels SET reserved = reserved + 1 WHERE location_id = 1 AND product_id IN (SELECT id FROM totals)),
placed AS (
  INSERT INTO orders (status, ordered_at, subtotal, tax, shipping_amount, total)
  SELECT 'confirmed', now(), sum(price), 0, 0, sum(price) FROM totals RETURNING id),
lines AS (
  INSERT INTO order_lines (order_id, product_id, sku, name, quantity, unit_price, discount, tax_rate, net, tax)
  SELECT placed.id, totals.id, sku, name, 1, price, 0, 0, price, 0 FROM placed, totals RETURNING id, product_id),
held AS (INSERT INTO reservations (order_line_id, location_id, product_id, quantity) SELECT id, 1, product_id, 1 FROM lines)
INSERT INTO change_sets (event_count, events, types, subjects, origin, created_at)
SELECT 4, json_agg(totals), '{order.created,stock.changed}', array_agg('product ' || id), 'pgbench', now() FROM totals;`;

async function pgbench(url) {
  const options = ['-n', '-c16', '-j1', `-T${SECONDS}`, '-M', 'prepared', '--max-tries=5'];
  return Number(
    /tps = ([\d.]+)/.exec(await runTool('pgbench', [...options, '-f', scriptFile('order.sql', PGBENCH), url]))[1],
  );
}

export async function ordering() {
  const [ours, theirs] = [await createDatabase(await shop(100_000)), await createDatabase(await shop(100_000))];
  const compare = async (server, release) => {
    // The JIT compiler needs a few thousand orders.
    for (const each of [server, release]) await wrk(each, '', { ...ordersOf(ANY, 16, true), seconds: 15 });
    await pgbench(theirs);
    return interleave(9, 'orders/s', {
      '3-line order, 16 clients': rateOf(server, '', ordersOf(ANY, 16)),
      'pgbench, one statement': () => pgbench(theirs),
      '64 clients, each order with a key': rateOf(server, '', ordersOf(ANY, 64, true)),
      'the same with one SKU in every order': rateOf(server, '', ordersOf(1, 64, true)),
      'first release, 64 clients with keys': rateOf(release, '', ordersOf(ANY, 64, true)),
      'one client': rateOf(server, '', ordersOf(ANY, 1)),
      'first release, one client': rateOf(release, '', ordersOf(ANY, 1)),
    });
  };
  const [few, bare, many, hot, manyBefore, lone, loneBefore] = await withReleasedShop(100_000, (release) =>
    withServer(ours, (server) => compare(server, release)),
  );
  judge('16 clients / pgbench', few / bare, { atLeast: 0.35 });
  judge('64 clients / pgbench', many / bare, { atLeast: 0.5 });
  judge('64 clients / first release', many / manyBefore, { atLeast: 2.5 });
  judge('one SKU / spread', hot / many, { atLeast: 0.9 });
  judge("one client's time / first release", loneBefore / lone, { atMost: 1.1 });
  for (const url of [ours, theirs]) await dropDatabase(url);
}
