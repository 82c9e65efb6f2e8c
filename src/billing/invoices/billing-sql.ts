import sql, { raw, type Sql } from 'sql-template-tag';
import { tableOf } from '../../platform/database/sql.js';
import type { BilledLineDto } from './invoice.dto.js';

export type NewBilledLine = Omit<BilledLineDto, 'id'>;

/** Takes the next number of a series. Its row stays locked until the commit, so this belongs last in a transaction. */
export function nextNumber(series: 'invoice' | 'credit_note'): Sql {
  return sql`INSERT INTO document_numbers AS numbers (series, last_number) VALUES (${series}, 1)
    ON CONFLICT (series) DO UPDATE SET last_number = numbers.last_number + 1 RETURNING last_number`;
}

/** Inserts the lines of the one row of the query named `document`. */
export function insertLines(table: string, parentColumn: string, lines: NewBilledLine[]): Sql {
  const rows = tableOf('line', lines, {
    lineId: 'bigint',
    sku: 'text',
    name: 'text',
    quantity: 'numeric',
    unitPrice: 'numeric',
    discount: 'numeric',
    taxRate: 'numeric',
    net: 'numeric',
    tax: 'numeric',
  });
  return sql`INSERT INTO ${raw(table)}
      (${raw(parentColumn)}, line_id, sku, name, quantity, unit_price, discount, tax_rate, net, tax)
    SELECT (SELECT id FROM document), line.* FROM ${rows}`;
}
