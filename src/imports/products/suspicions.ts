import { shownText } from '../parser/cells.js';
import { timesIn } from '../parser/dates.js';
import { looksLikeNumber, roughNumber } from '../parser/numbers.js';
import type { Cell } from '../parser/types.js';
import type { Suspicion } from '../parser/unused-columns.js';
import { listOf } from '../parser/vocabulary.js';

/** Words of columns that are known to hold something else, whatever their values look like. */
const OTHER_THINGS = new Set(
  listOf(`id ids position sort order rank length width height depth weight grams size year date created updated tax
    vat ecotax shipping download limit expiry allow allowed featured visible global individually url image images
    page meta seo tags rating reviews discount discontinued min max minimal minimum increments config hs account type sold was rrp msrp compare identyfikator`),
);
const MAX_COUNT = 10_000_000;

const isOtherThing = (words: string[]): boolean => words.some((word) => OTHER_THINGS.has(word));
const mostly = (values: Cell[], test: (value: Cell) => boolean): boolean =>
  values.filter(test).length >= values.length * 0.8;
/** Half will do, since words such as `parent` stand among counts. */
const areNumbers = (values: Cell[]): boolean =>
  values.filter(looksLikeNumber).length >= values.length / 2 && values.some((value) => roughNumber(value));
const isCount = (value: Cell): boolean =>
  Number.isInteger(roughNumber(value)) && Math.abs(roughNumber(value)!) < MAX_COUNT;
const areDistinct = (values: Cell[]): boolean => new Set(values).size >= values.length * 0.8;

function isCode(value: Cell): boolean {
  if (typeof value === 'number') return Number.isInteger(value);
  const hasShape = typeof value === 'string' && /^[\p{L}\p{N}][\p{L}\p{N}\-_./#]{0,39}$/u.test(value);
  return hasShape && /\d|^\P{Ll}+$/u.test(value) && !/^\d+\.\d{1,2}$|^\d{4}-\d\d-\d\d/.test(value);
}

export const DERIVED_SKUS: Suspicion = {
  field: 'sku',
  outcome: 'Products got derived SKUs',
  word: /sku|^(?:code|kod|kode|codigo|codice|ref|reference|mpn|model|modell|number|nummer|nr|no|id|artikel\w*)$/,
  allows: (values) => areDistinct(values) && mostly(values, (value) => /^.{1,60}$/.test(shownText(value))),
  suggests: (values, words) => !isOtherThing(words) && areDistinct(values) && mostly(values, isCode),
};

export const NO_STOCK: Suspicion = {
  field: 'quantityInStock',
  outcome: 'No stock was read',
  word: /^(?:stock|qty|quantity|inventory|hand|count|balance|soh|qoh|\w*bestand|\w*menge|cantidad|quantite|quantita)$/,
  allows: areNumbers,
  suggests: (values, words) =>
    !isOtherThing(words) && areNumbers(values) && values.filter(isCount).length >= values.length / 2,
};

export const NO_COST: Suspicion = {
  field: 'cost',
  outcome: 'No cost was read',
  word: /^(?:costs?|cogs?|purchase|buy|buying|wholesale|supply|ek|einkauf\w*|achat|cout|compra|coste|costo|acquisto)$/,
  allows: areNumbers,
  suggests: (values, words) =>
    !isOtherThing(words) &&
    !words.some((word) => NO_STOCK.word.test(word)) &&
    areNumbers(values) &&
    values.some((value) => roughNumber(value) !== 0 && roughNumber(value) !== 1) &&
    mostly(values, (value) => (roughNumber(value) ?? -1) >= 0 && roughNumber(value)! < MAX_COUNT),
};

export const NO_SALE_DATES: Suspicion = {
  field: 'saleEnds',
  outcome: 'Sale prices were stored without a look at their dates',
  word: /^$/,
  allows: () => false,
  suggests: (values, words) =>
    !words.some((word) => /^(?:creat|updat|modif|added|new|design|erstellt|geandert|cree|creado)/.test(word)) &&
    mostly(values, (value) => !looksLikeNumber(value) && timesIn(value).length > 0),
};
