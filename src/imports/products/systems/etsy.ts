import type { System } from './system.js';

/** A row is a listing with all its variations, and so has a list of their values and SKUs. */
export const ETSY: System = {
  signs: ['title titel titre titulo titolo', 'currencycode wahrungscode codedevise codigodemoneda codicevaluta'],
  hasWholeNames: true,
};
