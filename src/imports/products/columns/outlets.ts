import type { Layout } from '../../parser/layout.js';
import { roughNumber } from '../../parser/numbers.js';
import type { ParseOptions } from '../../parser/types.js';
import type { ProductField } from '../product-fields.js';
import type { System } from '../systems/system.js';
import { locationIdsByName, readStockHeader, type StockHeader } from './stock-headers.js';

/** Columns of numbers in Shopify's inventory that are no location. */
const NO_OUTLET = /^(?:hscode|coo|binname|option\d|incoming|unavailable|committed|available|onhand)/;
const MAX_COMPARED = 100;

export interface Outlet {
  index: number;
  /** A column whose count replaces this one's where it is filled. */
  newIndex?: number;
  /** Empty for a column that names no outlet. */
  name: string;
  locationId?: number;
}

export interface StockColumns {
  outlets: Outlet[];
  /** Further columns that may hold stock of their own, and are not read. */
  unread: number[];
}

/** Whether, in the file's first rows, the `total` column is the sum of at least two others. */
function addsUp({ sample }: Layout<ProductField>, parts: Outlet[], total: number): boolean {
  const rows = sample.map((cells) => ({
    total: roughNumber(cells[total]) ?? 0,
    parts: parts.map(({ index }) => roughNumber(cells[index]) ?? 0),
  }));
  return (
    rows.some((row) => row.parts.filter(Boolean).length > 1) &&
    rows.every((row) => Math.abs(row.parts.reduce((sum, part) => sum + part, 0) - row.total) < 0.001)
  );
}

/** The columns of one kind, such as all that say "On hand". Other kinds beside them would count the same goods again. */
function bestKind(headers: StockHeader[]): StockHeader[] {
  const rank = Math.min(...headers.map((each) => each.rank));
  const best = headers.filter((each) => each.rank === rank);
  return best.filter(({ name }, at) => best.findIndex((each) => each.name === name) === at);
}

function choose(layout: Layout<ProductField>, current: StockHeader[], bare: Outlet[]): Outlet[] {
  const named = bestKind(current.filter(({ name }) => name));
  const parts = named.length > 0 ? named : bare;
  const all = [...current, ...bare].slice(0, MAX_COMPARED);
  const othersThan = (column: Outlet): Outlet[] => all.filter((each) => each !== column);
  const total = all.find((column) => addsUp(layout, othersThan(column), column.index));
  if (total)
    return othersThan(total).some(({ locationId }) => locationId)
      ? othersThan(total)
      : [{ index: total.index, name: '' }];

  const own = layout.fields.get('quantityInStock');
  if (own === undefined || parts.some(({ index }) => index === own)) return parts;
  // Beside a plain column, the others may be parts of it or something else. They are read only if they prove to be parts.
  const holdsOnlyZeros = layout.sample.every((cells) => !roughNumber(cells[own]));
  const areLocations = parts.length > 1 && parts.every(({ locationId }) => locationId);
  if (areLocations && (holdsOnlyZeros || addsUp(layout, parts, own))) return parts;
  const hasOtherMeaning = /[([]/.test(layout.header[own]!) && !current.some(({ index }) => index === own);
  return [{ index: (hasOtherMeaning ? current.find(({ name }) => !name)?.index : undefined) ?? own, name: '' }];
}

/** The columns that hold the stock: a total, or one for each outlet. */
export function findStockColumns(layout: Layout<ProductField>, system: System, options: ParseOptions): StockColumns {
  const own = layout.fields.get('quantityInStock');
  if (layout.isMappedByHand('quantityInStock')) {
    return { outlets: own === undefined ? [] : [{ index: own, name: '' }], unread: [] };
  }
  const locations = locationIdsByName(options);
  const unused = layout.findUnused((name, _header, index) => name !== '' && layout.holdsNumbers(index));
  const headers = [...(own === undefined ? [] : [own]), ...unused].flatMap(
    (index) => readStockHeader(layout.header[index]!, index, locations, system.hasNewCounts) ?? [],
  );
  const takesAnyColumn = system.hasBareOutlets === true && own === undefined;
  const bare = unused
    .filter((index) => !headers.some((header) => header.index === index))
    .map((index) => ({ index, name: layout.simplified[index]!, locationId: locations.get(layout.simplified[index]!) }))
    .filter(({ name, locationId }) => locationId ?? (takesAnyColumn && !NO_OUTLET.test(name)));

  const current = headers.filter(({ isNew, isDoubtful }) => !isNew && !isDoubtful);
  const outlets = choose(layout, current, bare).map((outlet) => ({
    ...outlet,
    newIndex: headers.find(({ isNew, name }) => isNew && name === outlet.name)?.index,
  }));
  const unread = [...headers.filter(({ isNew }) => !isNew), ...bare].filter(
    (column) => column.name && !outlets.some(({ index, name }) => index === column.index || name === column.name),
  );
  const isExplained =
    outlets.length === 1 &&
    addsUp(
      layout,
      [...unread, ...current.filter(({ name, index }) => !name && index !== outlets[0]!.index)],
      outlets[0]!.index,
    );
  return { outlets, unread: isExplained ? [] : unread.map(({ index }) => index) };
}
