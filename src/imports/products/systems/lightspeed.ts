import type { System } from './system.js';

/** Lightspeed Retail (X-Series), once called Vend. */
export const LIGHTSPEED: System = {
  signs: ['handle', 'supplyprice variantoptiononename compositehandle'],
  columns: { category: 'productcategory type', reorderLevel: 'reorderpoint*' },
  writesPoint: true,
  family: 'handle',
  kinds: { column: 'compositesku', patterns: [[/./, { skip: 'lists a part of a composite product' }]] },
};
