import { Decimal } from '../../../platform/numbers/decimal.js';
import { yesOrNo } from '../../parser/cells.js';
import { BARE_TOTAL } from '../../parser/decoration.js';
import { quote } from '../../parser/types.js';
import { listOf, simplify } from '../../parser/vocabulary.js';
import type { ProductRow, ProductRowReader } from '../product-row.js';
import type { StepFactory } from '../systems/system.js';
import { findStockColumns, type Outlet } from './outlets.js';
import { locationIdsByName } from './stock-headers.js';

const UNLIMITED = new Set(
  listOf(`instock unlimited infinite nottracked untracked unbegrenzt vorratig auflager illimite enstock ilimitado
    illimitato backorder onbackorder`),
);
const SOLD_OUT = new Set(listOf('outofstock soldout ausverkauft nichtvorratig epuise rupturedestock agotado esaurito'));
const NOT_HERE = new Set(listOf('notstocked no'));
const IN_STOCK_QUESTION =
  'instock isinstock vorratig enstock eninventario inmagazzino opvoorraad emestoque wmagazynie stockstatus';

/** Whether an answer or a word says that there is stock. Undefined for any other text. */
function isAvailable(text: string): boolean | undefined {
  const word = text === '∞' ? 'unlimited' : simplify(text);
  return UNLIMITED.has(word) || (SOLD_OUT.has(word) ? false : yesOrNo(text));
}

/** Reads a count, or one of the words that systems write in its place. */
function readCount(reader: ProductRowReader, index: number, row: ProductRow): string | undefined {
  if (reader.row.repeated?.includes(index)) {
    return void reader.warnAt(index, 'The count is merged with the one above, and was given to that row alone.');
  }
  const cell = reader.row.cells[index];
  if (typeof cell === 'string' && !/\d/.test(cell)) {
    const word = simplify(cell);
    if (word === 'parent') row.isStockShared = true;
    if (word === 'parent' || NOT_HERE.has(word)) return undefined;
    const hasStock = isAvailable(cell.trim());
    if (hasStock !== undefined) {
      row.values.trackInventory ??= hasStock ? 'f' : 't';
      if (hasStock) row.uncountedColumn = index;
      return hasStock ? undefined : '0';
    }
  }
  return reader.read('quantityInStock', index) ?? undefined;
}

function announce(reader: ProductRowReader, outlets: Outlet[]): void {
  const { header } = reader.layout;
  const unknown = outlets.filter(({ name, locationId }) => name && !locationId);
  // Brackets after a lone column are more often a remark than an outlet.
  if (unknown.length === 0 || (outlets.length === 1 && /[)\]]$/.test(header[outlets[0]!.index]!))) return;
  const names = unknown.slice(0, 20).map(({ index }) => quote(header[index]));
  const what = outlets.length === 1 ? 'it was read as the total' : 'that stock was added up';
  const advice =
    'To keep outlets apart, create locations of their names before the first import. Or choose one column with map.quantityInStock=<column>.';
  reader.warnOnce(`No location is named in ${names.join(', ')}, so ${what}. ${advice}`, unknown[0]!.index);
}

/** Stock in one column, in a column for each outlet, or in a row for each. */
export const readStock: StepFactory = (reader, system, options) => {
  const { layout } = reader;
  const { outlets, unread } = findStockColumns(layout, system, options);
  if (outlets.length === 0) return undefined;
  if (unread.length > 0) {
    const names = unread.slice(0, 20).map((index) => quote(layout.header[index]));
    reader.warnOnce(
      `Stock in ${names.join(', ')} was not read. Add it to a column that is, or choose with map.quantityInStock=<column>.`,
      unread[0],
    );
  }
  layout.assign('quantityInStock', outlets[0]!.index);
  for (const { index, newIndex } of outlets) [index, newIndex ?? -1].forEach((each) => layout.use(each));
  announce(reader, outlets);
  const locationColumn = outlets.some(({ name }) => name) ? undefined : layout.fields.get('location');
  const locations = locationIdsByName(options);

  return (row) => {
    const { values } = row;
    const outletOfRow = locationColumn === undefined ? '' : simplify(reader.text(locationColumn));
    if (BARE_TOTAL.test(outletOfRow)) row.skip = "adds up the product's other rows";
    let counts: Record<number, string> | undefined;
    for (const { index, newIndex, locationId = locations.get(outletOfRow) } of outlets) {
      const count = readCount(reader, reader.text(newIndex) ? newIndex! : index, row);
      if (count === undefined) continue;
      if (locationId) counts ??= {};
      if (locationId && locationId !== options.locations?.fallbackId) counts![locationId] = count;
      else if (!values.quantityInStock) values.quantityInStock = count;
      else {
        const sum = Decimal.of(values.quantityInStock).plus(Decimal.of(count)).toString();
        values.quantityInStock = reader.convert('quantityInStock', Number(sum), index);
      }
    }
    if (counts) values.counts = JSON.stringify(counts);
    if (outletOfRow) values.outlet = outletOfRow;
  };
};

/** "In stock?" beside an empty count: the other system sells it without counting, or not at all. */
export const readAvailability: StepFactory = (reader) => {
  const { layout } = reader;
  const names = listOf(IN_STOCK_QUESTION);
  const [index] = layout.findUnused(
    (name, header) =>
      names.includes(name) ||
      (header.endsWith('?') && layout.kind.vocabulary.recognise(name)?.field === 'quantityInStock'),
  );
  if (index === undefined || !layout.has('quantityInStock') || layout.isMappedByHand('trackInventory'))
    return undefined;
  layout.use(index);
  if (!layout.has('trackInventory')) layout.sources.set('trackInventory', index);

  return (row) => {
    const { values } = row;
    if (values.quantityInStock ?? values.counts ?? row.isStockShared) return void (values.trackInventory ??= 't');
    const hasStock = row.role === 'parent' ? undefined : isAvailable(reader.text(index));
    if (hasStock === false) Object.assign(values, { trackInventory: 't', quantityInStock: '0' });
    if (!hasStock || values.trackInventory) return;
    values.trackInventory = 'f';
    row.uncountedColumn = index;
  };
};
