import { hasCount } from '../product-row.js';
import type { System } from './system.js';

/** A row is a variation, and those of one item have the same name. */
export const SQUARE: System = {
  signs: ['token referencehandle', 'itemname'],
  columns: { category: 'category reportingcategory categories', reorderLevel: 'stockalertcount*' },
  writesPoint: true,
  escapesCommas: true,
  family: 'itemname',
  id: 'token',
  allowsOpenPrices: true,
  hasNewCounts: true,

  /** It leaves the count empty where it keeps none. */
  refine({ layout }) {
    if (!layout.has('quantityInStock') || layout.isMappedByHand('trackInventory')) return undefined;
    return (row) => {
      if (hasCount(row.values)) return;
      row.values.trackInventory ??= 'f';
      row.uncountedColumn = layout.fields.get('quantityInStock');
    };
  },
};
