/**
 * The part of a count's difference that has been booked by hand since, in SQL for a row of counts. A figure
 * that was set later replaces the count. Other corrections count in the direction of the difference, and up to it.
 */
export const correctedSince = (row: string, isOfLot = false): string => `
  SELECT ${row}.corrected_at_end + CASE WHEN bool_or(is_count) THEN ${row}.quantity - ${row}.expected
    ELSE greatest(least(${row}.quantity - ${row}.expected, 0),
      least(greatest(${row}.quantity - ${row}.expected, 0), coalesce(sum(later.quantity), 0))) END
  FROM stock_movements later
  WHERE later.product_id = ${row}.product_id AND later.id > ${row}.last_movement_id
    ${isOfLot ? `AND later.lot_code = ${row}.code` : ''}
    AND later.location_id = (SELECT location_id FROM stocktakes own WHERE own.id = ${row}.stocktake_id)
    AND (kind IN ('adjustment', 'import') OR kind = 'reversal' AND corrects_id <= ${row}.last_movement_id)
    AND NOT EXISTS (SELECT FROM stock_movements undoing WHERE undoing.corrects_id = later.id AND undoing.kind = 'reversal')`;
