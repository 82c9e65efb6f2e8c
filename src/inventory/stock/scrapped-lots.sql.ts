import sql from 'sql-template-tag';

/** The lots that customers have returned without their going back into stock. */
export const SCRAPPED_LOTS = sql`
  SELECT order_lines.order_id, line_id, coalesce(lot."productId", product_id) AS product_id, code, lot.quantity
  FROM return_lines JOIN returns ON returns.id = return_id JOIN order_lines ON order_lines.id = line_id,
    json_to_recordset(lots) AS lot ("productId" bigint, code text, quantity numeric)
  WHERE NOT restock`;
