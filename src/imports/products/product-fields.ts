import type { Values } from '../parser/types.js';

/** The columns of `products` that a file can set, with their types. */
export const STORED_FIELDS = {
  sku: 'text',
  name: 'text',
  description: 'text',
  category: 'text',
  barcode: 'text',
  price: 'numeric',
  salePrice: 'numeric',
  cost: 'numeric',
  taxRate: 'numeric',
  weightGrams: 'integer',
  group: 'text',
  options: 'json',
  reorderLevel: 'numeric',
  trackInventory: 'boolean',
  isActive: 'boolean',
  images: 'json',
  supplierId: 'bigint',
  tracking: 'text',
  allowBackorder: 'boolean',
  unit: 'text',
  quantityStep: 'numeric',
  quantityInStock: 'numeric',
};

export const STAGED_PRODUCT = {
  ...STORED_FIELDS,
  /** A supplier's name, from which the database finds `supplierId`. */
  supplier: 'text',
  /** In a file with a row for each location, the simplified name of this row's. */
  outlet: 'text',
  /** Counts by the id of their location. Where it is set, `quantityInStock` is a location's count too, and no total. */
  counts: 'jsonb',
  /** The lot that the row counts: its `code`, `expiresOn`, and `isSerial` if the column is one of serial numbers. */
  lot: 'jsonb',
  /** The SKU to use instead if an earlier, different row has the same one. */
  spareSku: 'text',
  /** The name for a new product, when the row has none. */
  spareName: 'text',
  /** The SKU that release 1.0.0 derived for the row, which did not read its options. */
  formerSku: 'text',
  /**
   * For a row without a price or a SKU, what to do if it names no product: `unpriced` stores an inactive one at a price of
   * 0, `refuse` is an error, and `skip` is none. `kit` marks a kit in our own export.
   */
  ifNew: 'text',
  /** In our own export, when the product was created, if the row's quantity is still as it was exported. */
  echoOf: 'timestamptz',
};

export type StoredField = keyof typeof STORED_FIELDS;
export type ProductField =
  StoredField | 'supplier' | 'location' | 'saleStarts' | 'saleEnds' | 'lot' | 'serialNumber' | 'expiresOn';
export type ProductValues = Values<keyof typeof STAGED_PRODUCT>;
