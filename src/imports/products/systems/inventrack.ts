import { Decimal } from '../../../platform/numbers/decimal.js';
import { roughNumber } from '../../parser/numbers.js';
import type { System } from './system.js';

const EXPORTED_TIME = /^2\d{3}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z$/;
const HALF_OF_LAST_PLACE = 0.00005;

/** Our own export. Its values mean just what they say, so the general rules are not applied to it. */
export const INVENTRACK: System = {
  signs: ['quantityavailable', 'isonsale'],
  writesPoint: true,

  /** A quantity that is still the sum of the others was not edited, and the product may have been sold since. */
  refine(reader) {
    const { layout } = reader;
    const [reserved, available, unsellable, createdAt] = [
      'quantityreserved',
      'quantityavailable',
      'quantityunsellable',
      'createdat',
    ].map((name) => layout.indexOf(name));
    const components = layout.indexOf('components');
    const numberAt = (index: number | undefined): number => roughNumber(reader.row.cells[index ?? -1]) ?? NaN;
    return ({ values }) => {
      const parts = reader.row.cells[components];
      if (Array.isArray(parts) ? parts.length > 0 : /productId/.test(reader.text(components))) {
        // A kit's quantity is only how many can be made, and its components are named by their ids in one store.
        [values.quantityInStock, values.ifNew] = [undefined, 'kit'];
        return;
      }
      if (layout.isMappedByHand('quantityInStock')) return;
      const difference =
        Number(values.quantityInStock ?? NaN) - numberAt(reserved) - numberAt(available) - (numberAt(unsellable) || 0);
      const time = reader.text(createdAt);
      const isTime = EXPORTED_TIME.test(time) && new Date(time).toJSON() === time;
      if (isTime && Math.abs(difference) < HALF_OF_LAST_PLACE) values.echoOf = time;
    };
  },
};

const LEVEL = /"locationId": ?(\d{1,15}), ?"onHand": ?(\d{1,11}(?:\.\d{1,4})?)[,}]/g;

/** Our export of lots. `onHand` is the sum of what `locations` lists, and can be edited while that is one place. */
export const INVENTRACK_LOTS: System = {
  signs: ['code', 'isblocked', 'productname', 'locations', 'onhand'],
  writesPoint: true,
  isStockOnly: true,
  columns: { sku: 'sku', lot: 'code', quantityInStock: 'onhand', location: '', isActive: '' },

  refine(reader, _system, options) {
    const column = reader.layout.useNamed('locations');
    return ({ values }) => {
      const cell = reader.row.cells[column];
      const levels = [...(typeof cell === 'string' ? cell : JSON.stringify(cell ?? [])).matchAll(LEVEL)];
      const total = values.quantityInStock;
      if (!total || levels.length === 0) return;
      const counts = Object.fromEntries(levels.map(([, id, onHand]) => [id!, levels.length === 1 ? total : onHand!]));
      if (!Decimal.sum(Object.values(counts).map((count) => Decimal.of(count))).equals(Decimal.of(total))) {
        return reader.fail('The lot lies at several locations, whose counts do not add up to onHand.', 'locations');
      }
      const { [`${options.locations?.fallbackId}`]: atFallback, ...elsewhere } = counts;
      [values.quantityInStock, values.counts] = [atFallback, JSON.stringify(elsewhere)];
    };
  },
};
