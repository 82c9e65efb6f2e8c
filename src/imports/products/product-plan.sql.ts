import sql, { raw, type Sql } from 'sql-template-tag';
import { PRODUCT_LIMITS } from '../../catalogue/products/product-limits.js';
import { KEPT_DEFAULTS, PRODUCT_DEFAULTS } from '../../catalogue/products/product.dto.js';
import { changesInSql } from '../../platform/changes/field-changes.js';
import { columnOf, isCleared } from '../staging.sql.js';
import { STAGED_PRODUCT, STORED_FIELDS, type StoredField } from './product-fields.js';

/** Where a row's `quantityInStock` goes. */
export interface StockPlace {
  locationId: number;
  /** Otherwise the quantity is the product's total, and the location makes up the difference. */
  isCountAtLocation: boolean;
}

/** The fields that are written to the product's row. A match keeps its own spelling of the SKU. */
const EDITED = (Object.keys(STORED_FIELDS) as StoredField[]).filter(
  (field) => field !== 'sku' && field !== 'quantityInStock',
);

const list = (write: (field: StoredField) => string): Sql => raw(EDITED.map(write).join(', '));

export const EDITED_COLUMNS = list(columnOf);
export const PLANNED_VALUES = list((field) => `plan.${columnOf(field)}`);
export const PREVIEWED_VALUES = list((field) => {
  if (field === 'supplierId') return 'CASE WHEN supplier_id > 0 THEN supplier_id END AS "supplierId"';
  return `${columnOf(field)} AS "${field}"`;
});

/** What the plan changes in `product`, or gives to a new one. */
export function plannedChanges(isNew: boolean): Sql {
  return changesInSql(
    (Object.keys(STORED_FIELDS) as StoredField[]).map((name) => ({
      name,
      from: isNew ? 'NULL' : `product.${columnOf(name)}`,
      to: `plan.${columnOf(name)}`,
      isJson: STORED_FIELDS[name] === 'json',
    })),
  );
}

/** The time of creation tells the very product from one with the same SKU in another store. */
export const IS_ECHOED = sql`echo_of IS NOT NULL AND echo_of = date_trunc('milliseconds', product.created_at)`;
/** A product that came without a price stays inactive until it gets one. */
export const IS_UNPRICED = `(if_new = 'unpriced' AND product.id IS NULL
  OR if_new IN ('unpriced', 'refuse') AND product.price = 0 AND NOT product.is_active)`;

/** The file's value, else null where the file clears it, else the product's own, else the default. */
function merged(field: StoredField): string {
  const fallback = ({ ...PRODUCT_DEFAULTS, ...KEPT_DEFAULTS } as Record<string, unknown>)[field] ?? null;
  const literal = typeof fallback === 'string' ? fallback : JSON.stringify(fallback);
  const last = field === 'name' ? 'spare_name' : fallback === null ? 'NULL' : `'${literal}'`;
  const value = `coalesce(staged.${columnOf(field)}, product.${columnOf(field)}, ${last})`;
  if (field === 'price') return `CASE WHEN ${IS_UNPRICED} THEN 0 ELSE ${value} END`;
  if (field === 'isActive') return `CASE WHEN ${IS_UNPRICED} THEN false ELSE ${value} END`;
  return `CASE WHEN NOT ${isCleared(STAGED_PRODUCT, field)} THEN ${value} END`;
}

const comparable = (value: string, field: StoredField): string =>
  STORED_FIELDS[field] === 'json' ? `(${value})::jsonb` : value;

/** The differences at the locations that the file names itself. */
export const CHANGES_ELSEWHERE = sql`
  SELECT line, counts.location_id, quantity - coalesce(on_hand, 0) AS change, coalesce(on_hand - reserved, 0) AS available
  FROM import_counts counts
  LEFT JOIN stock_levels level ON level.product_id = counts.product_id AND level.location_id = counts.location_id
  WHERE quantity <> coalesce(on_hand, 0)`;

/** The differences of the lots that the file counts. */
export const LOT_CHANGES = sql`
  SELECT line, counted.product_id, code, location_id, counted.expires_on, quantity, quantity - coalesce(level.on_hand, 0) AS change,
    counted.expires_on IS DISTINCT FROM lots.expires_on AND counted.expires_on IS NOT NULL AND lots.id IS NOT NULL AS is_redated,
    sum(quantity - coalesce(level.on_hand, 0)) OVER (PARTITION BY line, code) + coalesce(lots.on_hand, 0) AS in_all
  FROM import_lots counted LEFT JOIN lots USING (product_id, code) LEFT JOIN lot_levels level USING (product_id, code, location_id)`;

/** The same for each row. `short_change` is what it takes from a location that has less unreserved. */
const LOT_TOTALS = sql`
  SELECT line, sum(change) AS total, bool_or(differs) AS differs, max(in_all) AS largest, bool_or(has_parts) AS has_parts,
    min(change) FILTER (WHERE change + coalesce(on_hand - reserved, 0) < 0) AS short_change,
    min(on_hand - reserved) FILTER (WHERE change + on_hand - reserved < 0) AS short_available
  FROM (
    SELECT line, product_id, location_id, sum(change) AS change, bool_or(change <> 0 OR is_redated) AS differs,
      max(in_all) AS in_all, bool_or(quantity % 1 <> 0) AS has_parts
    FROM (${LOT_CHANGES}) changes GROUP BY 1, 2, 3) at_location
  LEFT JOIN stock_levels USING (product_id, location_id) GROUP BY line`;

/**
 * What each staged row would do, and the rule that it would break. Without the IS TRUE, a file that leaves
 * `trackInventory` out would look through the open orders for every row.
 */
export function selectPlan({ locationId, isCountAtLocation }: StockPlace): Sql {
  const counted = sql`CASE WHEN ${raw(`${isCountAtLocation}`)} OR counts IS NOT NULL THEN level.on_hand ELSE product.quantity_in_stock END`;
  const tracking = raw(merged('tracking'));
  return sql`
    SELECT line, product.id, product.id IS NULL AS is_new, coalesce(product.sku, staged.sku) AS sku,
      ${list((field) => `${merged(field)} AS ${columnOf(field)}`)},
      product.id IS NOT NULL AND (${list((field) => comparable(merged(field), field))})
        IS DISTINCT FROM (${list((field) => comparable(`product.${columnOf(field)}`, field))}) AS is_edited,
      product.is_low_stock AS was_low, change, change <> 0 OR elsewhere.line IS NOT NULL OR coalesce(lots.differs, false) AS is_moved,
      coalesce(product.quantity_in_stock, 0) + change + coalesce(elsewhere.total, 0) + coalesce(lots.total, 0) AS quantity_in_stock,
      staged.supplier,
      coalesce(lots.short_change, elsewhere.short_change, change) AS short_change,
      coalesce(lots.short_available, elsewhere.short_available, level.on_hand - level.reserved, 0) AS available,
      CASE
        WHEN product.id IS NULL AND if_new = 'skip' THEN 'unknown'
        WHEN product.id IS NULL AND staged.name IS NULL
          AND coalesce(length(spare_name), 0) NOT BETWEEN 1 AND ${PRODUCT_LIMITS.name} THEN 'no_name'
        WHEN product.id IS NULL AND staged.price IS NULL AND if_new IS DISTINCT FROM 'unpriced' THEN 'no_price'
        WHEN change + coalesce(level.on_hand - level.reserved, 0) < 0 OR coalesce(lots.short_change, elsewhere.short_change) IS NOT NULL
          THEN 'insufficient_stock'
        WHEN product.is_kit AND (change <> 0 OR elsewhere.line IS NOT NULL OR ${tracking} <> 'none' OR NOT staged.track_inventory)
          THEN 'is_kit'
        WHEN staged.tracking <> product.tracking AND product.quantity_in_stock > 0 THEN 'has_stock'
        WHEN ${tracking} <> 'none' AND NOT ${raw(merged('trackInventory'))} THEN 'untracked_lots'
        WHEN ${tracking} <> 'none' AND (change > 0 OR elsewhere.largest > 0) THEN 'lot_required'
        WHEN ${tracking} = 'serial' AND (lots.largest > 1 OR lots.has_parts OR change % 1 <> 0) THEN 'serial_twice'
        WHEN (change <> 0 OR lots.differs OR elsewhere.line IS NOT NULL) AND (
          coalesce(product.quantity_in_stock, 0) + change + coalesce(elsewhere.total, 0) + coalesce(lots.total, 0)
        ) % ${raw(merged('quantityStep'))} <> 0 THEN 'off_step'
        WHEN (staged.track_inventory <> product.track_inventory) IS TRUE
          AND (SELECT true FROM open_order_lines WHERE product_id = product.id LIMIT 1) THEN 'product_in_use'
      END AS fault
    FROM import_rows staged
    LEFT JOIN import_matches USING (line)
    LEFT JOIN (
      SELECT line, sum(change) AS total, max(change) AS largest, (array_agg(change) FILTER (WHERE change + available < 0))[1] AS short_change,
        (array_agg(available) FILTER (WHERE change + available < 0))[1] AS short_available
      FROM (${CHANGES_ELSEWHERE}) changes GROUP BY line) elsewhere USING (line)
    LEFT JOIN (${LOT_TOTALS}) lots USING (line)
    LEFT JOIN products product ON product.id = matched_id
    LEFT JOIN stock_levels level ON level.product_id = matched_id AND level.location_id = ${locationId},
    LATERAL (
      SELECT CASE WHEN ${IS_ECHOED} THEN 0 ELSE coalesce(staged.quantity_in_stock - coalesce(${counted}, 0), 0) END AS change
    ) difference`;
}
