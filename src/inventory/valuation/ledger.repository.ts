import { Injectable } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import { BulkReader, type Rows } from '../../platform/database/bulk-reader.js';
import { Database } from '../../platform/database/database.js';
import { allOf } from '../../platform/database/sql.js';
import type { LedgerRow } from './ledger-row.js';

export interface LedgerScope {
  productIds?: number[];
  asOf?: Date;
  locationId?: number;
  /** Replays every movement, and not just those after the stored value. */
  fromStart?: boolean;
  /** Leaves out the stock of products that were not tracked at that moment. */
  trackedOnly?: boolean;
}

/** Movements of these kinds refer to earlier ones, of which a stored value knows nothing. */
const LOOKS_BACK = raw(`kind IN ('return', 'reversal', 'supplier_return')`);

/** What lies at a location, and in those before it. */
function shareOf(locationId: number | undefined, until: Sql): Sql {
  if (locationId === undefined) return sql`SELECT NULL::numeric AS here, NULL::numeric AS before`;
  return sql`
    SELECT sum(on_hand_after) FILTER (WHERE location_id = ${locationId}) AS here,
      coalesce(sum(on_hand_after) FILTER (WHERE location_id < ${locationId}), 0) AS before
    FROM stock_levels level, LATERAL (
      SELECT on_hand_after FROM stock_movements
      WHERE product_id = level.product_id AND location_id = level.location_id AND created_at <= ${until}
      ORDER BY created_at DESC, id DESC LIMIT 1) latest
    WHERE product_id = products.id`;
}

function selectLedger({ productIds, asOf, locationId, fromStart, trackedOnly }: LedgerScope): Sql {
  const until = sql`${asOf ?? 'infinity'}::timestamptz`;
  const isTracked = trackedOnly
    ? sql`(SELECT count(*) % 2 = 0 FROM unnest(tracking_switches) switch WHERE switch <= ${until})`
    : sql`true`;
  const movementsAfter = (id: Sql): Sql =>
    sql`stock_movements WHERE product_id = products.id AND id > ${id} AND created_at <= ${until}`;

  // OFFSET 0 keeps each lateral query a lookup for one product, so that no plan reads the whole ledger.
  return sql`
    SELECT products.id AS "productId", step.id, kind, "orderLineId", "correctsId", "takesAverage",
      step.quantity, "unitCost", kind NOT IN ('transfer', 'reversal') AND step.id NOT IN (
        SELECT corrects_id FROM stock_movements WHERE kind = 'reversal' AND created_at <= ${until}) AS "bearsOnValue",
      CASE WHEN coalesce(position, 1) = 1 THEN json_build_object(
        'sku', sku, 'averageCost', average_cost::text, 'here', here::text, 'before', before::text,
        'stored', CASE WHEN movement_id IS NOT NULL THEN json_build_object(
          'movementId', movement_id, 'quantity', stored.quantity::text, 'fifoValue', fifo_value::text,
          'averageValue', average_value::text,
          'state', CASE WHEN position = 1 AND ${!fromStart} THEN state END) END) END AS product
    FROM (
      SELECT id, sku, average_cost, ${isTracked} AS is_tracked FROM products
      WHERE ${allOf([productIds && sql`id = ANY(${productIds})`])} ORDER BY id) products
    LEFT JOIN LATERAL (
      SELECT * FROM stock_values WHERE product_id = products.id AND is_tracked AND moved_at <= ${until}
        AND NOT EXISTS (SELECT FROM ${movementsAfter(sql`movement_id`)} AND ${LOOKS_BACK} OFFSET 0)
      OFFSET 0) stored ON true
    CROSS JOIN LATERAL (${shareOf(locationId, until)} OFFSET 0) share
    LEFT JOIN LATERAL (
      SELECT id, row_number() OVER (ORDER BY id) AS position, kind, order_line_id AS "orderLineId",
        corrects_id AS "correctsId", takes_average AS "takesAverage", trunc(quantity * 1e4)::text AS quantity,
        trunc(coalesce(own_cost, unit_cost) * 1e12)::text AS "unitCost"
      FROM ${movementsAfter(fromStart ? sql`0` : sql`coalesce(movement_id, 0)`)} AND is_tracked) step ON true
    ORDER BY products.id, step.id`;
}

/** Reads each product with the movements that it takes to value it. */
@Injectable()
export class LedgerRepository {
  constructor(
    private readonly database: Database,
    private readonly reader: BulkReader,
  ) {}

  inSnapshot(scope: LedgerScope): Rows<LedgerRow> {
    return (consume) => this.reader.scan(selectLedger(scope), consume);
  }

  inTransaction(scope: LedgerScope): AsyncIterable<LedgerRow[]> {
    return this.database.scan<LedgerRow>(selectLedger(scope));
  }
}
