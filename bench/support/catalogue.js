import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createDatabase, folder, sql, withServer } from './lab.js';
import { timed } from './measure.js';

const WORDS = [
  'Kettle',
  'Teapot',
  'Notebook',
  'Lantern',
  'Blanket',
  'Trowel',
  'Backpack',
  'Candle',
  'Planter',
  'Flask',
  'Mug',
];

/** A category has 500 products and a series 100, however large the catalogue. */
export const productAt = (n) => ({
  sku: `SKU-${String(n).padStart(7, '0')}`,
  name: `${WORDS[n % WORDS.length]} ${(Math.floor(n / 100) * 7919 + 1_700_000).toString(36)} no. ${n % 100}`,
  description: `A fine ${WORDS[n % WORDS.length].toLowerCase()} for every day`,
  category: `Category ${Math.floor(n / 500)}`,
  barcode: `${4_000_000_000_000 + n * 37}`,
  price: `${5 + (n % 200)}.95`,
  cost: `${2 + (n % 90)}.50`,
  quantity: `${1_000_000 + (n % 500)}`,
});

/** Writes one line for each of `count` products to a file, once, and returns its path. */
export async function fileOf(name, count, lineOf, header = '') {
  const file = path.join(folder, `${count}-${name}`);
  function* lines() {
    yield header;
    for (let first = 1; first <= count; first += 1000) {
      yield Array.from({ length: 1000 }, (_, index) => `${lineOf(productAt(first + index), first + index)}\n`).join('');
    }
  }
  if (!existsSync(file)) await pipeline(lines, createWriteStream(file));
  return file;
}

export const catalogueFile = (count) =>
  fileOf('catalogue.csv', count, (product) => Object.values(product).join(), `${Object.keys(productAt(1)).join()}\n`);

/** Imports `count` products into a new database, on a server of its own. */
export async function importCatalogue(count) {
  const [url, file] = [await createDatabase(), await catalogueFile(count)];
  await sql(url, 'CHECKPOINT');
  return withServer(url, async (server) => {
    const ms = await timed(() => server.call('POST', '/api/products/import', createReadStream(file)));
    return { url, ms, peakMb: server.peakMb() };
  });
}

const imported = new Map();

/** The first import of each size, whose database the other cases read or copy. */
export async function catalogue(count) {
  if (!imported.has(count)) {
    imported.set(count, await importCatalogue(count));
    await sql(imported.get(count).url, 'VACUUM ANALYZE');
  }
  return imported.get(count);
}
