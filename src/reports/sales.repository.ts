import { Injectable } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import { issuedBetween } from '../billing/documents/document-sql.js';
import { BulkReader, type Rows } from '../platform/database/bulk-reader.js';
import { allOf, filter } from '../platform/database/sql.js';
import type { Currency } from '../platform/numbers/currency.js';
import type { Grouping, SalesQuery, SalesRowDto } from './report.dto.js';

const PRODUCT = 'products.id AS "productId", products.sku, products.name';

/** What the rows are grouped by. Documents have kept their own day and category, so a past month never changes. */
const GROUPS: Record<'order' | 'document', Record<Grouping, string>> = {
  order: {
    day: `to_char(ordered_at AT TIME ZONE (SELECT time_zone FROM store), 'YYYY-MM-DD') AS day`,
    product: PRODUCT,
    category: 'products.category',
  },
  document: { day: 'issued_on AS day', product: PRODUCT, category: 'billed.category' },
};

@Injectable()
export class SalesRepository {
  constructor(private readonly reader: BulkReader) {}

  rows({ groupBy = 'day', basis = 'order', from, to }: SalesQuery, { places }: Currency): Rows<SalesRowDto> {
    const isByOrder = basis === 'order';
    const billed = (document: string, sign: string): Sql => sql`
      SELECT line_id, issued_on, category, ${raw(`${sign}quantity AS quantity, ${sign}net AS net`)},
        ${raw(sign)}round(cost, ${places}::int) AS cost
      FROM ${raw(`${document}_lines LEFT JOIN ${document}s ON ${document}s.id = ${document}_id`)}
      WHERE ${isByOrder ? sql`true` : issuedBetween(from, to)}`;
    const corrected = sql`
      SELECT line_id, issued_on, category, 0, 0, round(cost, ${places}::int) FROM cost_corrections
      WHERE round(cost, ${places}::int) <> 0 AND ${isByOrder ? sql`true` : issuedBetween(from, to)}`;
    const statement = sql`
      SELECT ${raw(GROUPS[basis][groupBy])}, sum(billed.quantity) AS units, sum(billed.net) AS revenue,
        sum(billed.cost) AS cost, sum(billed.net - billed.cost) AS margin
      FROM (${billed('invoice', '')} UNION ALL ${billed('credit_note', '-')} UNION ALL ${corrected}) billed
      LEFT JOIN order_lines ON order_lines.id = line_id LEFT JOIN orders ON orders.id = order_id
      LEFT JOIN products ON products.id = product_id
      WHERE ${allOf(isByOrder ? [sql`order_id IS NOT NULL`, filter('ordered_at', '>=', from), filter('ordered_at', '<=', to)] : [])}
      GROUP BY 1 ORDER BY ${raw(groupBy === 'day' ? '1' : 'revenue DESC, 1')}`;
    return (consume) => this.reader.scan(statement, consume);
  }
}
