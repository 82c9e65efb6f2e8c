// A product's quantities in SQL, for a row of `products`. product-stock.ts has the same in memory.

/** Those of a kit follow its components, and those of lots the date. The function `quantity_now` works them out. */
const figure = (name: string, stored: string): string =>
  `(CASE WHEN tracking = 'none' AND NOT is_kit THEN ${stored} ELSE quantity_now(products.id, '${name}') END)`;

export const QUANTITY_IN_STOCK = figure('inStock', 'quantity_in_stock');
export const QUANTITY_RESERVED = figure('reserved', 'quantity_reserved');
export const QUANTITY_UNSELLABLE = figure('unsellable', 'quantity_set_aside');
export const QUANTITY_AVAILABLE = figure('available', 'quantity_in_stock - quantity_reserved - quantity_set_aside');

/** For a row of `stock_levels`. */
export const AVAILABLE_AT_LEVEL = `CASE WHEN (SELECT is_sellable FROM locations WHERE locations.id = stock_levels.location_id)
  THEN greatest(on_hand - reserved - (
    SELECT coalesce(sum(lapsed.on_hand), 0) FROM lapsed_lot_levels lapsed
    WHERE lapsed.product_id = stock_levels.product_id AND lapsed.location_id = stock_levels.location_id), 0) ELSE 0 END`;

export const STORE_TODAY = '(SELECT (statement_timestamp() AT TIME ZONE time_zone)::date FROM store)';
