import type { Layout } from '../../parser/layout.js';
import type { ParseOptions } from '../../parser/types.js';
import type { ProductField } from '../product-fields.js';
import type { ProductRow, ProductRowReader, Role } from '../product-row.js';

/** Reads a group of columns into the row in hand. */
export type Step = (row: ProductRow) => void;

/** Looks for its columns in the header. Without them it returns nothing, and so costs the rows nothing. */
export type StepFactory = (reader: ProductRowReader, system: System, options: ParseOptions) => Step | undefined;

/**
 * What sets one program's export apart from any spreadsheet. Columns are given by their simplified names, best first
 * and with spaces between them. A name that ends in `*` is a beginning.
 */
export interface System {
  /** The header has one of the names of each entry. */
  signs: string[];
  /** A further condition for the header. */
  isOf?: (layout: Layout<ProductField>) => boolean;
  /** The columns that the usual names would miss or mistake. An empty list leaves the field out. */
  columns?: Partial<Record<ProductField, string>>;
  /** Whether `1.125` is never a thousand and more. */
  writesPoint?: boolean;
  /** For weights that name no unit. */
  gramsPerUnit?: string;
  /** Whether a comma inside a list's entry is written `\,`. */
  escapesCommas?: boolean;

  /** The column that says what a row is. The first pattern that fits gives its role, or the reason to skip it. */
  kinds?: { column: string; patterns: [RegExp, Role | { skip: string }][] };
  /** The column that the rows of one family share. */
  family?: string;
  /** The column in which a variant names its parent. */
  parent?: string;
  id?: string;
  /** Whether a variant's name already tells its options. */
  hasWholeNames?: boolean;
  /** The parts of the SKU for a row that has none. */
  identify?: (row: ProductRow, labels: string[], familyName: string) => string[];

  /** The columns that say whether a product is on sale, in place of the usual ones. */
  states?: string;
  /** Codes in those columns that mean that it is not. */
  inactiveCodes?: string[];
  /** Whether a row without a price is meant so, and is no mistake. */
  allowsOpenPrices?: boolean;

  /** Whether the file only counts stock, and its names are there for the eye. */
  isStockOnly?: boolean;
  /** Whether a column for a new count may stand beside the current one. */
  hasNewCounts?: boolean;
  /** Whether any further column of numbers is named after an outlet. */
  hasBareOutlets?: boolean;

  /** Reads what no general rule covers. It runs after them, and before the rules for sales. */
  refine?: StepFactory;
}
