import sql, { join, raw, type Sql } from 'sql-template-tag';
import { allOf, filter, snakeCase, tableOf } from '../../platform/database/sql.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { LocalTime } from '../../platform/validation/time.js';
import type { SellerDto } from '../../store/seller.dto.js';
import { PRICED_LINE_COLUMNS, PRICED_LINE_TYPES } from '../pricing/priced-line-sql.js';
import type { Totals } from '../pricing/pricing.js';
import type { BilledLineDto, BillingDocumentDto, BillingDocumentFilter } from './document.dto.js';

export type NewBilledLine = Omit<BilledLineDto, 'id'> & { cost: Decimal };

/** What a document copies from its order, its customer and the store. */
export type DocumentHeader = Pick<
  BillingDocumentDto,
  'orderId' | 'orderReference' | 'customerId' | 'billTo' | 'shippingAddress' | 'pricesIncludeTax' | 'taxExemptReason'
> & { sellerAtIssue: SellerDto };

export interface Issued {
  id: number;
  number: number;
  displayNumber: string;
}

/** A day is compared with `issued_on`, and a time with `created_at`. */
export function issuedBetween(from: Date | undefined, to: Date | undefined): Sql {
  const bound = (time: Date, operator: Sql, spareDays: number): Sql =>
    time instanceof LocalTime && time.day
      ? sql`issued_on ${operator} ${time.day}::date`
      : // The second half lets the index serve, whatever the time zone was.
        sql`created_at ${operator} ${time}::timestamptz AND issued_on ${operator} ${time}::timestamptz::date + ${spareDays}::int`;
  return allOf([from && bound(from, raw('>='), -2), to && bound(to, raw('<='), 2)]);
}

export function documentsMatching({ customerId, orderId, number, from, to }: BillingDocumentFilter): Sql {
  const asNumber = /^\d{1,15}$/.test(number ?? '') ? Number(number) : 0;
  return allOf([
    filter('customer_id', '=', customerId),
    filter('order_id', '=', orderId),
    number !== undefined && sql`(number = ${asNumber} OR number_prefix || number::text = ${number})`,
    issuedBetween(from, to),
  ]);
}

/**
 * Inserts a document under the next number of its series. That number's row stays locked until the commit, so this
 * belongs last in a transaction. The clock is read under the lock, so that dates rise with the numbers.
 */
export function insertDocument(
  series: 'invoice' | 'credit_note',
  values: DocumentHeader & Totals & { numberPrefix: string },
  lines: NewBilledLine[],
): Sql {
  const rows = tableOf('line', lines, { lineId: 'bigint', ...PRICED_LINE_TYPES, cost: 'numeric' });
  return sql`
    WITH taken AS (
      INSERT INTO document_numbers AS numbers (series, last_number) VALUES (${series}, 1)
      ON CONFLICT (series) DO UPDATE SET last_number = numbers.last_number + 1
      RETURNING last_number, clock_timestamp()::timestamptz(3) AS taken_at),
    document AS (
      INSERT INTO ${raw(`${series}s`)} (number, created_at, issued_on, ${raw(Object.keys(values).map(snakeCase).join(', '))})
      VALUES ((SELECT last_number FROM taken), (SELECT taken_at FROM taken),
        (SELECT (taken_at AT TIME ZONE time_zone)::date FROM taken, store), ${join(Object.values(values))})
      RETURNING id, number, number_prefix || number AS "displayNumber"),
    lines AS (
      INSERT INTO ${raw(`${series}_lines`)} (${raw(`${series}_id`)}, line_id, ${raw(PRICED_LINE_COLUMNS)}, cost, category)
      SELECT (SELECT id FROM document), line.*,
        (SELECT category FROM order_lines JOIN products ON products.id = product_id WHERE order_lines.id = line.line_id)
      FROM ${rows})
    TABLE document`;
}
