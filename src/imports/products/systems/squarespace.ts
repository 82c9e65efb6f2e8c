import type { System } from './system.js';

/** Only a product's first row has its id, title and visibility. */
export const SQUARESPACE: System = {
  signs: ['productidnoneditable variantidnoneditable'],
  columns: { category: 'categories' },
  writesPoint: true,
  id: 'variantidnoneditable',
};
