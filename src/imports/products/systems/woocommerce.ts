import type { System } from './system.js';

const TYPE = 'type typ tipo rodzaj';
const PARENT = 'parent ubergeordnetesprodukt superior genitore hoofd ascendente pai nadrzedny';
const PUBLISHED = 'published veroffentlicht publie publicado pubblicato gepubliceerd opublikowano opublikowany';
const REGULAR_PRICE =
  'regularprice regularerpreis tarifregulier precionormal prezzodilistino reguliereprijs preconormal preco cena';

export const WOOCOMMERCE: System = {
  signs: [TYPE, REGULAR_PRICE, `${PARENT} ${PUBLISHED}`],
  columns: { price: REGULAR_PRICE },
  writesPoint: true,
  escapesCommas: true,
  kinds: {
    column: TYPE,
    patterns: [
      [/\bgrouped\b/, { skip: 'only puts other products together' }],
      [/\bexternal\b/, { skip: 'is a product that is sold elsewhere' }],
      [/\bvariable\b/, 'parent'],
    ],
  },
  parent: PARENT,
  id: 'id identyfikator',
  hasWholeNames: true,
  // Its own id outlasts a change of name.
  identify: ({ id, values }, labels) => (id ? ['WOO', id] : [values.name ?? '', ...labels]),
  // What is hidden from the catalogue can still be ordered.
  states: PUBLISHED,
  inactiveCodes: ['-1', '2'],
  allowsOpenPrices: true,

  refine(reader) {
    const type = reader.layout.indexOf(TYPE);
    return (row) => {
      const { values } = row;
      if (row.role === 'variant' && !values.quantityInStock) row.isStockShared = true;
      values.description &&= values.description.replace(/(?<!\\)\\n/g, '\n');
      const isIntangible = /\b(?:virtual|downloadable)\b/i.test(reader.text(type));
      if (isIntangible && !values.quantityInStock) values.trackInventory ??= 'f';
    };
  },
};
