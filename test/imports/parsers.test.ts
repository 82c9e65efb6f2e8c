import { writeFileSync } from 'node:fs';
import { CUSTOMER_KIND } from '../../src/imports/contacts/customer-kind.js';
import { SUPPLIER_KIND } from '../../src/imports/contacts/supplier-kind.js';
import { FileParser } from '../../src/imports/parser/file-parser.js';
import { spell } from '../../src/imports/parser/numbers.js';
import { PRODUCT_KIND } from '../../src/imports/products/product-kind.js';
import { InvalidInput } from '../../src/platform/failures.js';
import { Decimal } from '../../src/platform/numbers/decimal.js';
import { parseExactJson } from '../../src/platform/numbers/exact-json.js';
import { decodeCursor, encodeCursor } from '../../src/platform/paging/cursor.js';
import { parseTime } from '../../src/platform/validation/time.js';
import { scratchFolder } from '../support/process.js';
import path from 'node:path';
import ExcelJS from 'exceljs';
import fc from 'fast-check';

const SCALE = Number(process.env.FUZZ_RUNS ?? 12) / 12;
const seeded = (numRuns) => ({ seed: 8, numRuns: numRuns * SCALE });
const madeOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((parts) => parts.join(''));

test('a number is read back as any locale writes it', () => {
  const locales = fc.constantFrom(
    ['en-US', '.'],
    ['de-DE', ','],
    ['fr-FR', ','],
    ['de-CH', '.'],
    ['en-IN', '.'],
    ['es-ES', ','],
    ['it-IT', ','],
  );
  const property = fc.property(
    fc.integer(),
    fc.nat(4),
    locales,
    fc.constantFrom(undefined, 'EUR', 'USD'),
    (units, places, [locale, mark], currency) => {
      const value = Decimal.of(`${units}e-${places}`).toString();
      const text = Number(value).toLocaleString(locale, {
        style: currency && 'currency',
        currency,
        maximumFractionDigits: 4,
      });
      expect([text, spell(text)?.readings[mark]]).toEqual([text, value]);
    },
  );
  fc.assert(property, seeded(2000));
});

test('whatever is taken for a number is a decimal with the same digits', () => {
  const digitsOf = (text) => text.replace(/\D/g, '').replace(/^0+|0+$/g, '');
  const property = fc.property(madeOf([...'0123.,-+() €e', "'", '000', 'kg', '１'], 9), (text) => {
    for (const reading of Object.values(spell(text)?.readings ?? {})) {
      expect(reading).toMatch(/^-?\d+(\.\d+)?$/);
      expect(digitsOf(reading)).toBe(digitsOf(text.normalize('NFKC').replace(/(?<=\d[.,-]*)e[-+]?\d+/, '')));
    }
  });
  fc.assert(property, seeded(10_000));
});

test('a JSON number is either exact or Infinity', () => {
  const property = fc.property(
    fc.bigInt(-(10n ** 20n), 10n ** 20n),
    fc.integer({ min: -400, max: 400 }),
    (digits, exponent) => {
      const [text, value] = parseExactJson(`["${digits}e${exponent}\\"", ${digits}e${exponent}]`);
      return (
        text === `${digits}e${exponent}"` &&
        (value === Infinity || Decimal.of(value).equals(Decimal.of(text.slice(0, -1))))
      );
    },
  );
  fc.assert(property, seeded(2000));
});

test('a cursor survives its encoding, and a damaged one is invalid input or another cursor', () => {
  const cursors = fc.record(
    { sort: fc.string(), value: fc.string({ unit: 'binary' }), id: fc.maxSafeInteger() },
    { noNullPrototype: true },
  );
  const property = fc.property(cursors, fc.nat(60), fc.string({ maxLength: 2 }), (cursor, at, damage) => {
    const text = encodeCursor(cursor);
    expect(decodeCursor(text)).toEqual(cursor);
    let outcome;
    try {
      outcome = Number.isSafeInteger(decodeCursor(text.slice(0, at) + damage + text.slice(at + 1)).id);
    } catch (error) {
      outcome = error instanceof InvalidInput;
    }
    return outcome;
  });
  fc.assert(property, seeded(1000));
});

test('a time is valid or refused', () => {
  const property = fc.property(
    madeOf(
      ['2024-02-29', '2023-02-29', '0000-01-01', 'T', '24:00', '12:61', '09:30', ':00', '.5', 'Z', '+99:00', '-01:00'],
      5,
    ),
    (text) => {
      const time = parseTime(text);
      return time === undefined || (time.getUTCFullYear() >= 1 && !text.includes('2023'));
    },
  );
  fc.assert(property, seeded(3000));
});

test('a damaged file gives rows fit for the database or a stated fault, and never an exception', async () => {
  const book = new ExcelJS.Workbook();
  book.addWorksheet('A').addRows([
    ['sku', 'name', 'price'],
    ['A', 'B', 1],
  ]);
  const csv = 'Title\nsku;name;price;qty;weight (kg);options;VAT\nA;"Zürich\n1";1,5;2.000;1;a: b;19%\n';
  const shopify =
    'Handle,Title,Option1 Value,Variant SKU,Variant Price,Variant Compare At Price\na,A,S,,1.5,2\na,,M,,2,\n';
  const woo = 'ID,Type,SKU,Name,Published,Regular price,Parent\n1,variable,a,A,1,,\n2,variation,,B,1,2,a\n';
  const json = '{"sku":"A","name":"B","price":1.5,"images":["a"],"options":{"a":"b"},"isActive":true}';
  const texts = [csv, shopify, woo, `[${json},${json}]`, `${json}\n${json}`, `{"items":[${json}]}`].map((text) =>
    Buffer.from(text),
  );
  const samples = [
    ...texts,
    Buffer.from(`\uFEFF${csv}`, 'utf16le'),
    Buffer.from(await book.xlsx.writeBuffer({ zip: { compression: 'STORE' } })),
  ];
  const edits = fc.array(
    fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('"\\\n\t,;{}[]<>\0-e9')))),
    { maxLength: 4 },
  );
  const file = path.join(scratchFolder(), 'upload');

  const property = fc.asyncProperty(
    fc.constantFrom(...samples),
    edits,
    fc.option(fc.nat(), { freq: 2 }),
    async (sample, changes, cut) => {
      const bytes = Buffer.from(sample);
      for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
      writeFileSync(file, bytes.subarray(0, cut === null ? undefined : cut % bytes.length));
      let copyText = '';
      for await (const text of new FileParser(file, PRODUCT_KIND, { map: {} }).parse()) copyText += text;
      expect(copyText.includes('\0') || !copyText.isWellFormed()).toBe(false);
      for (const line of copyText.split('\n').slice(0, -1))
        expect(line.split('\t')).toHaveLength(Object.keys(PRODUCT_KIND.staged).length + 2);
    },
  );
  await fc.assert(property, seeded(600));
});

test('any header gives rows fit for the database or a stated fault, for every kind of record', async () => {
  const word = fc.oneof(
    {
      weight: 9,
      arbitrary: fc.constantFrom(
        ...'sku code name price sale cost qty stock current new lot serial expiry location option 1 2 value parent id handle type tax weight (kg) email address city country in ? __proto__ constructor Größe 价格'.split(
          ' ',
        ),
      ),
    },
    fc.string({ unit: 'grapheme', maxLength: 4 }),
  );
  const header = fc
    .tuple(fc.array(word, { maxLength: 4 }), fc.constantFrom(' ', '_', '/', ''))
    .map(([words, joint]) => words.join(joint));
  const cell = fc.constantFrom('', 'A', '1', '-2,5', 'yes', '2027-01-31', 'a@b.example', 'x, y');
  const column = fc.tuple(header, cell, cell);
  const file = path.join(scratchFolder(), 'upload');

  const property = fc.asyncProperty(
    fc.constantFrom(PRODUCT_KIND, CUSTOMER_KIND, SUPPLIER_KIND),
    fc.array(column, { maxLength: 8 }),
    async (kind, further) => {
      const columns = [['name', 'B', 'C'], ['price', '1', '2'], ...further];
      writeFileSync(
        file,
        [0, 1, 2].map((row) => columns.map((each) => `"${each[row].replaceAll('"', '""')}"`).join()).join('\n'),
      );
      const parser = new FileParser(file, kind, { map: {} });
      let copyText = '';
      for await (const text of parser.parse()) copyText += text;
      expect(copyText.includes('\0') || !copyText.isWellFormed()).toBe(false);
      for (const line of copyText.split('\n').slice(0, -1))
        expect(line.split('\t')).toHaveLength(Object.keys(kind.staged).length + 2);
    },
  );
  await fc.assert(property, seeded(600));
});
