import type { Layout } from '../../parser/layout.js';
import type { ParseOptions } from '../../parser/types.js';
import { listOf, simplify, wordsOf } from '../../parser/vocabulary.js';
import type { ProductField } from '../product-fields.js';
import { PRODUCT_VOCABULARY } from '../product-headers.js';
import type { System } from '../systems/system.js';

const FILLERS = new Set(
  listOf(`product item variant current total actual physical level count in at of im en a qty quantity stock units pcs
    stk kg g l m not editable`),
);
/** Beside these words a quantity is not what is on the shelf, or no quantity. */
const OTHER_MEANINGS = new Set(
  listOf(`min minimum minimal mini minimo max maximum maximo low reorder restock alert alerts warning threshold safety
    target ideal desired par out incoming expected forecast forecasted prevista prevu committed reserved allocated order
    ordered orders backorder sold sales sale received returned damaged unavailable new old previous last opening closing
    initial change difference adjustment value valeur valor wert cost price amount status tracker tracking track policy
    account method management manage config decimal increments cart per pack package box case carton included composite
    bundle unit uom date location code id type text note notes enabled online for on when depends break tier step jan
    feb mar apr may jun jul aug sep oct nov dec january february march april june july august september october
    november december`),
);
/** Columns of numbers in Shopify's inventory that are no location. */
const NO_OUTLET = /^(?:hscode|coo|binname|option\d|incoming|unavailable|committed|available|onhand)/;

export interface Outlet {
  index: number;
  /** A column whose count replaces this one's where it is filled. */
  newIndex?: number;
  /** Empty for a column that names no outlet. */
  name: string;
  locationId?: number;
}

interface StockHeader extends Outlet {
  rank: number;
  isNew: boolean;
}

export const locationIdsByName = ({ locations }: ParseOptions): Map<string, number> =>
  new Map(locations?.all.map(({ id, name }) => [simplify(name), id] as const).filter(([name]) => name));

/** Takes `inventory_North_Shop` or `On hand (new)` apart. */
function analyse(
  header: string,
  index: number,
  system: System,
  locations: Map<string, number>,
): StockHeader | undefined {
  const words = wordsOf(header);
  const names = words.flatMap((_word, start) => {
    const name = PRODUCT_VOCABULARY.nameAt(words, start, 'quantityInStock');
    return name ? { start, ...name } : [];
  });
  const [found] = names;
  if (!found || header.endsWith('?')) return undefined;
  const [before, after] = [words.slice(0, found.start), words.slice(found.end)];
  const isNew = system.hasNewCounts === true && (before[0] === 'new' || after.join() === 'new');
  const rest = isNew && before[0] !== 'new' ? [] : [...before.slice(isNew ? 1 : 0), ...after];
  while (rest.length > 0 && !locations.has(rest.join('')) && FILLERS.has(rest[0]!)) rest.shift();
  const name = rest.join('');
  const locationId = locations.get(name);
  // What follows "Current Quantity" in such a system is a shop's name, whatever it says.
  const isTrusted = locationId !== undefined || isNew || (before[0] === 'current' && system.hasNewCounts);
  const isOther = rest.some((word) => OTHER_MEANINGS.has(word) || /^(?:19|20)\d\d$/.test(word)) || /^\d+$/.test(name);
  return isOther && !isTrusted ? undefined : { index, name, locationId, rank: found.rank, isNew };
}

/** The columns of one kind, such as all that say "On hand". Other kinds beside them would count the same goods again. */
function bestKind(headers: StockHeader[]): StockHeader[] {
  const rank = Math.min(...headers.map((each) => each.rank));
  const best = headers.filter((each) => each.rank === rank);
  return best.filter(({ name }, at) => best.findIndex((each) => each.name === name) === at);
}

/** The columns that hold the stock: a total, or one for each outlet. */
export function findOutlets(layout: Layout<ProductField>, system: System, options: ParseOptions): Outlet[] {
  const own = layout.fields.get('quantityInStock');
  if (layout.isMappedByHand('quantityInStock')) return own === undefined ? [] : [{ index: own, name: '' }];
  const locations = locationIdsByName(options);
  const unused = layout.findUnused((_name, _header, index) => layout.holdsNumbers(index));
  const analysed = [...(own === undefined ? [] : [own]), ...unused].flatMap(
    (index) => analyse(layout.header[index]!, index, system, locations) ?? [],
  );
  const current = analysed.filter(({ isNew }) => !isNew);
  let outlets: Outlet[] = bestKind(current.filter(({ name }) => name));
  if (outlets.length === 0) {
    const isBare = (name: string): boolean =>
      locations.has(name) || (system.hasBareOutlets === true && own === undefined && !NO_OUTLET.test(name));
    outlets = unused
      .map((index) => ({
        index,
        name: layout.simplified[index]!,
        locationId: locations.get(layout.simplified[index]!),
      }))
      .filter(({ name }) => name && isBare(name));
  }

  // Beside a plain column, the others may be parts of it or something else. Only the store's own locations settle that.
  const isOwnPlain = own !== undefined && !outlets.some(({ index }) => index === own);
  const areAllLocations = outlets.length > 1 && outlets.every(({ locationId }) => locationId);
  if (isOwnPlain && !areAllLocations) {
    const isDoubtful = /[([]/.test(layout.header[own]!) && !current.some(({ index }) => index === own);
    const plain = isDoubtful ? current.find(({ name }) => !name) : undefined;
    outlets = [{ index: plain?.index ?? own, name: '' }];
  }
  return outlets.map((outlet) => ({
    ...outlet,
    newIndex: analysed.find(({ isNew, name }) => isNew && name === outlet.name)?.index,
  }));
}
