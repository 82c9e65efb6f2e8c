// A product's quantities in SQL, for a row of `products`. product-stock.ts has the same in memory.

const STORED = {
  inStock: 'quantity_in_stock',
  reserved: 'quantity_reserved',
  unsellable: 'quantity_set_aside',
  available: 'quantity_in_stock - quantity_reserved - quantity_set_aside',
};

export type QuantityName = keyof typeof STORED;

/** Those of a kit follow its components, and those of lots the date. The function `quantity_now` works them out. */
export const quantityOf = (name: QuantityName, row = 'products'): string =>
  `(CASE WHEN tracking = 'none' AND NOT is_kit THEN ${STORED[name]} ELSE quantity_now(${row}.id, '${name}') END)`;

export const QUANTITY_IN_STOCK = quantityOf('inStock');
export const QUANTITY_RESERVED = quantityOf('reserved');
export const QUANTITY_UNSELLABLE = quantityOf('unsellable');
export const QUANTITY_AVAILABLE = quantityOf('available');

/** For a row of `stock_levels`. */
export const availableAt = (
  row: string,
): string => `CASE WHEN (SELECT is_sellable FROM locations WHERE locations.id = ${row}.location_id)
  THEN greatest(on_hand - reserved - (
    SELECT coalesce(sum(lapsed.on_hand), 0) FROM lapsed_lot_levels lapsed
    WHERE lapsed.product_id = ${row}.product_id AND lapsed.location_id = ${row}.location_id), 0) ELSE 0 END`;

export const AVAILABLE_AT_LEVEL = availableAt('stock_levels');

export const STORE_TODAY = '(SELECT (statement_timestamp() AT TIME ZONE time_zone)::date FROM store)';
