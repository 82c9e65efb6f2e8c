// A product's quantities in SQL, for a row of `products`. product-stock.ts has the same in memory.

export const QUANTITY_UNSELLABLE = 'quantity_set_aside';
export const QUANTITY_AVAILABLE = `(quantity_in_stock - quantity_reserved - ${QUANTITY_UNSELLABLE})`;

/** For a row of `stock_levels`. */
export const AVAILABLE_AT_LEVEL = `CASE WHEN (SELECT is_sellable FROM locations WHERE locations.id = stock_levels.location_id)
  THEN on_hand - reserved ELSE 0 END`;
