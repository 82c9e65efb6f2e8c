import { hasStock } from '../product-row.js';
import type { System } from './system.js';

/** Only a product's first row has its id, title and visibility. */
export const SQUARESPACE: System = {
  signs: ['productidnoneditable variantidnoneditable'],
  columns: { category: 'categories' },
  writesPoint: true,
  id: 'variantidnoneditable',

  refine(reader) {
    const type = reader.layout.useNamed('producttypenoneditable');
    return ({ values }) => {
      if (/digital|download|gift/i.test(reader.text(type)) && !hasStock(values)) values.trackInventory ??= 'f';
    };
  },
};
