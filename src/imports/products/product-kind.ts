import type { RecordKind } from '../parser/record-kind.js';
import { PRODUCT_CELLS } from './product-cells.js';
import { type ProductField, STAGED_PRODUCT } from './product-fields.js';
import { PRODUCT_VOCABULARY } from './product-headers.js';
import { ProductReader } from './product-reader.js';
import { findSystem } from './systems/index.js';

/** These come with a SKU in many files, and are no reason to import one. */
const INCIDENTAL = new Set<ProductField>(['sku', 'location', 'saleStarts', 'saleEnds', 'unit', 'lot', 'expiresOn']);

export const PRODUCT_KIND: RecordKind<ProductField> = {
  cells: PRODUCT_CELLS,
  vocabulary: PRODUCT_VOCABULARY,
  staged: STAGED_PRODUCT,
  identity: ['sku', 'name'],
  hasFigures: true,

  /** Rows need a SKU and something to change, or else what it takes to make a product. */
  findMissingField(layout) {
    if (!layout.has('sku'))
      return layout.has('name') ? (layout.has('price') ? undefined : 'price') : layout.has('price') ? 'name' : 'sku';
    const isIncidental = (field: ProductField): boolean =>
      INCIDENTAL.has(field) || (field === 'group' && /handle$/i.test(layout.headerOf(field) ?? ''));
    const changesSomething = ![...layout.fields.keys(), ...layout.sources.keys()].every(isIncidental);
    return layout.has('quantityInStock') || (changesSomething && !findSystem(layout).isStockOnly)
      ? undefined
      : 'quantityInStock';
  },

  substitute(layout) {
    const { fields } = layout;
    // With no other price beside it, a "sale price" is what the product sells for.
    if (layout.has('name') && !layout.has('price') && layout.has('salePrice') && !layout.isMappedByHand('salePrice')) {
      layout.assign('price', fields.get('salePrice')!);
    }
    // Stock lists often have no other name than "Description".
    if (!layout.has('name') && !layout.has('sku') && layout.has('description'))
      layout.assign('name', fields.get('description')!);
  },

  createReader: (reader, options) => new ProductReader(reader, options),
};
