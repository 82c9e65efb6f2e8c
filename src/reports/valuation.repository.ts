import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { BulkReader, type Rows } from '../platform/database/bulk-reader.js';
import { allOf, filter } from '../platform/database/sql.js';
import type { ValuationQuery } from './report.dto.js';

/** A product, followed by its movements. Quantities and costs are whole ten-thousandths. */
export type LedgerRow =
  | { productId: number; sku: string }
  | { productId: number; sku: null; quantity: string; unitCost: string; orderLineId: number | null };

@Injectable()
export class ValuationRepository {
  constructor(private readonly reader: BulkReader) {}

  /** Transfers are left out, as they change neither quantity nor value. */
  ledger({ asOf, productId }: ValuationQuery): Rows<LedgerRow> {
    const statement = sql`
      SELECT "productId", sku, quantity, "unitCost", "orderLineId" FROM (
        SELECT id AS "productId", 0::bigint AS id, sku, NULL AS quantity, NULL AS "unitCost", NULL::bigint AS "orderLineId"
        FROM products WHERE ${allOf([filter('id', '=', productId)])}
        UNION ALL
        SELECT product_id, id, NULL, (quantity * 10000)::bigint::text, (unit_cost * 10000)::bigint::text, order_line_id
        FROM stock_movements
        WHERE ${allOf([sql`kind <> 'transfer'`, filter('product_id', '=', productId), filter('created_at', '<=', asOf)])}
      ) ledger ORDER BY "productId", id`;
    return (consume) => this.reader.scan(statement, consume);
  }
}
