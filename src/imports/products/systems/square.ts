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
};
