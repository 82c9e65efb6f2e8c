import { listOf, simplify, wordsOf } from '../../parser/vocabulary.js';
import type { ParseOptions } from '../../parser/types.js';
import { PRODUCT_VOCABULARY } from '../product-headers.js';

const FILLERS = new Set(
  listOf(`product item variant current total actual physical level count in at of im en a qty quantity stock units pcs
    stk kg g not editable all gesamt totale totaal sum summe overall`),
);
/** Beside one of these words a quantity is not what is on the shelf, or no quantity. */
const OTHER_MEANINGS = new Set(
  listOf(`min minimum minimal mini minimo max maximum maximo low reorder restock alert alerts warning threshold safety
    target ideal desired optimal par out incoming transit expected forecast forecasted prevista prevu committed reserved
    reserviert reservee reservada allocated order ordered orders bestellt commandee backorder sold sales sale verkauft
    vendue vendida venduta received returned damaged unsellable unavailable previous opening initial change difference adjustment
    value valeur valor wert cost price amount status tracker tracking track policy account method management manage
    config decimal step increments cart per pack package carton included composite bundle uom date location code id type text
    note notes enabled when depends supplier vendor turnover days age system no nr number`),
);
/** These name no outlet by themselves, but can be part of a name such as Old Town. */
const WEAK_MEANINGS = new Set(
  listOf(`new old last year month week online only for on unit box case break tier jan feb mar apr may jun jul aug
    sep oct nov dec january february march april june july august september october november december`),
);

export interface StockHeader {
  index: number;
  /** The outlet's. Empty for a column that names none. */
  name: string;
  locationId?: number;
  /** The rank of its word for the quantity, which decides between several columns. */
  rank: number;
  /** Whether it holds a count that is to replace the current one. */
  isNew: boolean;
  /** Whether its further words make it unlikely that it is an outlet's. */
  isDoubtful: boolean;
}

export const locationIdsByName = ({ locations }: ParseOptions): Map<string, number> =>
  new Map(locations?.all.map(({ id, name }) => [simplify(name), id] as const).filter(([name]) => name));

/** Takes `inventory_North_Shop` or `On hand (new)` apart. Undefined for a header that is not one of stock. */
export function readStockHeader(
  header: string,
  index: number,
  locations: Map<string, number>,
  hasNewCounts = false,
): StockHeader | undefined {
  const words = wordsOf(header);
  const start = words.findIndex((_word, at) => PRODUCT_VOCABULARY.nameAt(words, at, 'quantityInStock'));
  if (start < 0 || header.endsWith('?') || words.at(-1) === 'in') return undefined;
  const { end, rank } = PRODUCT_VOCABULARY.nameAt(words, start, 'quantityInStock')!;
  const [before, after] = [words.slice(0, start), words.slice(end)];
  const isNew = hasNewCounts && (before[0] === 'new' || after.join() === 'new');
  const rest = isNew && before[0] !== 'new' ? [] : [...before.slice(isNew ? 1 : 0), ...after];
  while (rest.length > 0 && !locations.has(rest.join('')) && FILLERS.has(rest[0]!)) rest.shift();
  const name = rest.join('');
  const locationId = locations.get(name);
  // What follows "Current Quantity" in a system with new counts is a shop's name, whatever it says.
  const isTrusted = locationId !== undefined || isNew || (before[0] === 'current' && hasNewCounts);
  if (!isTrusted && rest.some((word) => OTHER_MEANINGS.has(word))) return undefined;
  const isDoubtful = !isTrusted && name !== '' && rest.every((word) => WEAK_MEANINGS.has(word) || /^\d{4}$/.test(word));
  return { index, name, locationId, rank, isNew, isDoubtful };
}
