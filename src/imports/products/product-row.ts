import type { RowReader } from '../parser/row-reader.js';
import type { ProductField, ProductValues } from './product-fields.js';

export type ProductRowReader = RowReader<ProductField>;

/** A `product` that is followed by variants becomes their `parent`, and a parent is no product. */
export type Role = 'product' | 'parent' | 'variant' | 'images';

/** What one row says, before its family has filled the gaps. */
export interface ProductRow {
  line: number;
  role: Role;
  values: ProductValues;
  /** What the rows of one family share, such as a shop's handle. */
  familyKey: string;
  /** The SKU or id by which a variant names its parent. */
  parentKey: string;
  /** The other system's id of the row. */
  id: string;
  /** The id in a file that has no SKUs. It tells apart the rows that read alike. */
  rowNumber?: string;
  /** In the order of their columns. A variant may leave the names to its family's first row. */
  options: { name: string; value: string }[];
  /** For all of its family. */
  images: string[];
  ownImage?: string;
  /** From a second column. It is no part of a derived SKU. */
  otherBarcode?: string;
  /** On a variant, that it has no count of its own. On a parent, that none of its variants has. */
  isStockShared?: boolean;
  /** What a variant costs more than its parent. */
  surcharge?: string;
  /** What the buyer pays, given the usual price. */
  discount?: (price: string) => string | null;
  /** That the price is set at the till, or not yet. */
  isPriceOpen?: boolean;
  /** The variants that a parent lists, where their own rows do not name it. */
  children?: { sku: string; options: Record<string, string> }[];
  /** Why the row is no product, worded to follow "The row". */
  skip?: string;
  hasWholeName?: boolean;
  /** The column that says that it is in stock without a count. */
  uncountedColumn?: number;
  hasFailed?: boolean;
}

export const hasCount = ({ quantityInStock, counts }: ProductValues): boolean => Boolean(quantityInStock ?? counts);
export const hasStock = ({ quantityInStock, counts }: ProductValues): boolean =>
  (quantityInStock ?? '0') !== '0' || Boolean(counts);
