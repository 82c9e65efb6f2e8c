import sql, { raw, type Sql } from 'sql-template-tag';
import { PRODUCT_LIMITS } from '../catalogue/products/product-limits.js';
import { PRODUCT_DEFAULTS } from '../catalogue/products/product.dto.js';
import { snakeCase } from '../platform/database/sql.js';
import { IMPORT_FIELDS, type ImportField } from './parser/types.js';

const TYPES: Record<ImportField, string> = {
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
  quantityInStock: 'numeric',
};

/** The fields that are written to the product's row. A match keeps its own spelling of the SKU. */
const EDITED = IMPORT_FIELDS.filter((field) => field !== 'sku' && field !== 'quantityInStock');

const column = (field: ImportField): string => `"${snakeCase(field)}"`;
const list = (fields: readonly ImportField[], write: (field: ImportField) => string): Sql =>
  raw(fields.map(write).join(', '));

export const STAGED_COLUMNS = list(IMPORT_FIELDS, (field) => `${column(field)} ${TYPES[field]}`);
export const EDITED_COLUMNS = list(EDITED, column);
export const PLANNED_VALUES = list(EDITED, (field) => `plan.${column(field)}`);

/** The file's value, else null where the file clears it, else the product's own, else the default. */
function merged(field: ImportField): string {
  const fallback = (PRODUCT_DEFAULTS as Record<string, unknown>)[field] ?? null;
  const last = field === 'name' ? 'spare_name' : fallback === null ? 'NULL' : `'${JSON.stringify(fallback)}'`;
  const value = `coalesce(staged.${column(field)}, product.${column(field)}, ${last})`;
  return `CASE WHEN cleared & ${1 << IMPORT_FIELDS.indexOf(field)} = 0 THEN ${value} END`;
}

const comparable = (value: string, field: ImportField): string =>
  TYPES[field] === 'json' ? `(${value})::jsonb` : value;

/**
 * What each staged row would do, and the rule that it would break. Without `isCountAtLocation` its quantity is the
 * total, and the difference goes to the location.
 */
export function selectPlan(locationId: number, isCountAtLocation: boolean): Sql {
  const counted = raw(isCountAtLocation ? 'level.on_hand' : 'product.quantity_in_stock');
  return sql`
    SELECT line, product.id, product.id IS NULL AS is_new, coalesce(product.sku, staged.sku) AS sku,
      ${list(EDITED, (field) => `${merged(field)} AS ${column(field)}`)},
      product.id IS NOT NULL AND (${list(EDITED, (field) => comparable(merged(field), field))})
        IS DISTINCT FROM (${list(EDITED, (field) => comparable(`product.${column(field)}`, field))}) AS is_edited,
      product.is_low_stock AS was_low, change, coalesce(level.on_hand - level.reserved, 0) AS available,
      CASE
        WHEN product.id IS NULL AND staged.name IS NULL
          AND coalesce(length(spare_name), 0) NOT BETWEEN 1 AND ${PRODUCT_LIMITS.name} THEN 'no_name'
        WHEN product.id IS NULL AND staged.price IS NULL THEN 'no_price'
        WHEN change + coalesce(level.on_hand - level.reserved, 0) < 0 THEN 'insufficient_stock'
        WHEN staged.track_inventory <> product.track_inventory
          AND (SELECT true FROM open_order_lines WHERE product_id = product.id LIMIT 1) THEN 'product_in_use'
      END AS fault
    FROM import_rows staged
    LEFT JOIN import_matches USING (line)
    LEFT JOIN products product ON product.id = matched_id
    LEFT JOIN stock_levels level ON level.product_id = matched_id AND level.location_id = ${locationId},
    LATERAL (SELECT coalesce(staged.quantity_in_stock - coalesce(${counted}, 0), 0) AS change) difference`;
}
