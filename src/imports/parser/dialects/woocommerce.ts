import { LRUCache } from 'lru-cache';
import type { Layout } from '../layout.js';
import type { RowReader } from '../row-reader.js';
import type { Draft, Values } from '../types.js';
import { deriveSku, type Dialect } from './dialect.js';

const PARENTS_BYTES = 16 * 1024 * 1024;
const MAX_ATTRIBUTES = 20;
const INHERITED = ['description', 'category', 'images', 'weightGrams'] as const;
const TYPE = ['type', 'typ', 'tipo'];
const PARENT = ['parent', 'ubergeordnetesprodukt', 'superior', 'genitore'];
const PUBLISHED = ['published', 'veroffentlicht', 'publie', 'publicado', 'pubblicato'];
const ATTRIBUTE_NAME = [
  'attribute#name',
  'attribut#name',
  'nomdelattribut#',
  'nombredelatributo#',
  'nomedellattributo#',
];
const ATTRIBUTE_VALUE = [
  'attribute#values',
  'attribut#werte',
  'valeursdelattribut#',
  'valoresdelatributo#',
  'valoredellattributo#',
];
const DAY_MS = 24 * 3_600_000;
const REGULAR_PRICE = ['regularprice', 'regularerpreis', 'tarifregulier', 'precionormal', 'prezzodilistino'];

export const isWooCommerce = (layout: Layout): boolean =>
  [TYPE, REGULAR_PRICE, [...PARENT, ...PUBLISHED]].every((names) => layout.indexOf(...names) >= 0);

/** `simple` and `variation` rows are products. A variation takes from its parent what it leaves empty. */
export class WooCommerceDialect implements Dialect {
  private readonly columns;
  private readonly parents = new LRUCache<string, Values>({
    maxSize: PARENTS_BYTES,
    sizeCalculation: (values) => JSON.stringify(values).length * 2,
  });

  constructor(private readonly reader: RowReader) {
    const { layout } = reader;
    reader.marks.expectsPoint = true;
    this.columns = {
      id: layout.use('id'),
      type: layout.use(...TYPE),
      parent: layout.use(...PARENT),
      published: layout.use(...PUBLISHED),
      saleStarts: layout.use('datesalepricestarts'),
      saleEnds: layout.use('datesalepriceends'),
      attributes: Array.from({ length: MAX_ATTRIBUTES }, (_, index) => ({
        name: layout.use(...ATTRIBUTE_NAME.map((name) => name.replace('#', `${index + 1}`))),
        value: layout.use(...ATTRIBUTE_VALUE.map((name) => name.replace('#', `${index + 1}`))),
      })).filter(({ name }) => name >= 0),
    };
  }

  read(line: number): Draft[] {
    const { reader, columns } = this;
    const type = reader.text(columns.type).toLowerCase();
    if (/\b(grouped|external)\b/.test(type)) return [];
    const values = this.readValues();
    const id = reader.text(columns.id);
    if (/\bvariable\b/.test(type)) {
      for (const key of [`id:${id}`, values.sku]) if (key) this.parents.set(key, values);
      return [];
    }

    const parentKey = reader.text(columns.parent);
    const parent = this.parents.get(parentKey);
    if (parent)
      for (const field of INHERITED) if (!values[field] || values[field] === '[]') values[field] = parent[field];
    if (parent?.isActive === 'f') values.isActive = 'f';
    if (parentKey) values.group ??= reader.convert('group', parent?.sku ?? parentKey, columns.parent);
    if (/\b(virtual|downloadable)\b/.test(type) && !values.quantityInStock) values.trackInventory ??= 'f';

    const options = columns.attributes.map(({ name, value }) => [reader.text(name), reader.text(value)] as const);
    const given = Object.fromEntries(options.filter(([name, value]) => name && value));
    if (columns.attributes[0]) values.options = reader.convert('options', given, columns.attributes[0].value);

    // WooCommerce's own id outlasts a change of name.
    const spareSku = deriveSku(id ? ['WOO', id] : [values.name ?? '', ...Object.values(given)]);
    values.sku ??= spareSku;
    return reader.hasFailed ? [] : [{ line, values, spareSku }];
  }

  private readValues(): Values {
    const { reader, columns } = this;
    const values: Values = {};
    for (const [field, index] of reader.layout.fields) {
      // A variation whose stock is counted on its parent says so instead of a number.
      if (field !== 'quantityInStock' || reader.text(index) !== 'parent') values[field] = reader.read(field, index);
    }
    values.description &&= values.description.replace(/(?<!\\)\\n/g, '\n');
    const published = reader.text(columns.published);
    if (published) values.isActive ??= /^(1(\.0)?|true|yes)$/i.test(published) ? 't' : 'f';
    const [starts, ends] = [columns.saleStarts, columns.saleEnds].map((index) => Date.parse(reader.text(index)));
    const lastDay = reader.text(columns.saleEnds).includes(':') ? 0 : DAY_MS;
    if (starts! > Date.now() || ends! + lastDay < Date.now()) values.salePrice = null;
    return values;
  }
}
