import { createReadStream } from 'node:fs';
import { finished, pipeline } from 'node:stream/promises';
import copyStreams from 'pg-copy-streams';
import { createDataSource } from '../dist/src/operations/database-setup/data-source.js';
import { Product } from '../dist/src/catalogue/products/product.entity.js';
import { ProductDto } from '../dist/src/catalogue/products/product.dto.js';
import { View } from '../dist/src/platform/database/view.js';
import { schema } from '../dist/src/schema.js';
import { catalogue, fileOf, importCatalogue } from './support/catalogue.js';
import { createDatabase, dropDatabase, sql, withClient, withServer } from './support/lab.js';
import { downloadProducts } from './support/load.js';
import { interleave, judge, summarise, timed } from './support/measure.js';

const ROWS = 100_000;

async function download(server, firstRowShares = []) {
  const { firstRowMs, ms } = await downloadProducts(server);
  firstRowShares.push((firstRowMs / ms) * 100);
  return ms;
}

export async function exporting() {
  const { url } = await catalogue(ROWS);
  const orm = await createDataSource(url, schema).initialize();
  const { apiColumns } = new View(ProductDto, orm.getMetadata(Product));
  const copy = `COPY (SELECT row_to_json(entry) FROM (SELECT ${apiColumns} FROM products ORDER BY id) entry) TO STDOUT`;
  const firstRowShares = [];
  const [ours, bare, typeorm] = await withServer(url, (server) =>
    interleave(7, 'ms', {
      'export of 100,000 products': () => download(server, firstRowShares),
      'bare COPY of the same JSON': () =>
        withClient(url, (client) => timed(() => finished(client.query(copyStreams.to(copy)).resume()))),
      'TypeORM find() and JSON.stringify': () => timed(async () => JSON.stringify(await orm.manager.find(Product))),
    }),
  );
  await orm.destroy();
  judge('export / COPY', ours / bare, { atMost: 1.5 });
  judge('export / TypeORM', ours / typeorm, { atMost: 1 / 3 });
  judge('first row, % of the time', summarise('first row', firstRowShares, '%'), { atMost: 5 });
}

const COPIES = {
  [`products (id, sku, name, description, category, barcode, price, cost, quantity_in_stock, average_cost,
    tax_rate, options, reorder_level, track_inventory, is_active, images)`]: (product, id) => [
    id,
    ...Object.values(product),
    product.cost,
    0,
    '{}',
    0,
    't',
    't',
    '[]',
  ],
  'stock_levels (product_id, location_id, on_hand, reserved)': ({ quantity }, id) => [id, 1, quantity, 0],
  'stock_movements (product_id, location_id, quantity, kind, unit_cost, on_hand_after, actor, created_at)': (
    { quantity, cost },
    id,
  ) => [id, 1, quantity, 'import', cost, quantity, 'bench', 'now'],
};

async function bareCopy() {
  const url = await createDatabase();
  await sql(url, 'CHECKPOINT');
  let ms = 0;
  for (const [target, rowOf] of Object.entries(COPIES)) {
    const file = await fileOf(target.split(' ')[0], ROWS, (product, id) => rowOf(product, id).join('\t'));
    ms += await withClient(url, (client) =>
      timed(() => pipeline(createReadStream(file), client.query(copyStreams.from(`COPY ${target} FROM STDIN`)))),
    );
  }
  await dropDatabase(url);
  return ms;
}

export async function importing() {
  const [ours, bare] = await interleave(3, 'ms', {
    async 'import of 100,000 rows'() {
      const { url, ms } = await importCatalogue(ROWS);
      await dropDatabase(url);
      return ms;
    },
    'bare COPY into the same three tables': bareCopy,
  });
  judge('import / COPY', ours / bare, { atMost: 4 });
}

export async function millionRows() {
  const imports = [await catalogue(ROWS), await catalogue(10 * ROWS)];
  const exports = [];
  for (const { url } of imports) {
    exports.push(await withServer(url, async (server) => ({ ms: await download(server), peakMb: server.peakMb() })));
  }
  for (const [name, [small, large]] of Object.entries({ import: imports, export: exports })) {
    for (const [size, { ms, peakMb }] of Object.entries({ '100,000': small, '1,000,000': large })) {
      summarise(`${name} of ${size}, peak ${Math.round(peakMb)} MB`, [ms], 'ms');
    }
    judge(`${name} time, 10 times the rows`, large.ms / small.ms, { atMost: 12 });
    judge(`${name} peak memory, MB more`, large.peakMb - small.peakMb, { atMost: 64 });
  }
}
