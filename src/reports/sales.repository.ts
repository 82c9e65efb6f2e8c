import { Injectable } from '@nestjs/common';
import sql, { raw } from 'sql-template-tag';
import { BulkReader, type Rows } from '../platform/database/bulk-reader.js';
import { allOf, filter } from '../platform/database/sql.js';
import type { Grouping, SalesQuery, SalesRowDto } from './report.dto.js';

const GROUPINGS: Record<Grouping, { columns: string; order: string }> = {
  day: { columns: `to_char(ordered_at AT TIME ZONE 'UTC', 'YYYY-MM-DD') AS day`, order: '1' },
  product: { columns: 'products.id AS "productId", products.sku, products.name', order: 'revenue DESC, 1' },
  category: { columns: 'category', order: 'revenue DESC, 1' },
};

@Injectable()
export class SalesRepository {
  constructor(private readonly reader: BulkReader) {}

  rows(grouping: Grouping, { from, to }: SalesQuery): Rows<SalesRowDto> {
    const { columns, order } = GROUPINGS[grouping];
    const statement = sql`
      SELECT ${raw(columns)}, sum(billed.quantity) AS units, sum(billed.net) AS revenue
      FROM (SELECT line_id, quantity, net FROM invoice_lines
            UNION ALL SELECT line_id, -quantity, -net FROM credit_note_lines) billed
      JOIN order_lines ON order_lines.id = line_id JOIN orders ON orders.id = order_id
      LEFT JOIN products ON products.id = product_id
      WHERE ${allOf([filter('ordered_at', '>=', from), filter('ordered_at', '<=', to)])}
      GROUP BY 1 ORDER BY ${raw(order)}`;
    return (consume) => this.reader.scan(statement, consume);
  }
}
