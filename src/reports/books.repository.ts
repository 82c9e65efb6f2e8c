import { Injectable } from '@nestjs/common';
import sql, { raw, type Sql } from 'sql-template-tag';
import { CREDIT_NOTE_HAS_REST, INVOICE_IS_OPEN, PAYMENT_HAS_REST } from '../billing/allocations/open-items.js';
import { issuedBetween } from '../billing/documents/document-sql.js';
import type { TaxDto } from '../billing/pricing/priced-line.dto.js';
import { BulkReader, type Rows } from '../platform/database/bulk-reader.js';
import { Database } from '../platform/database/database.js';
import { allOf, filter } from '../platform/database/sql.js';
import type { Decimal } from '../platform/numbers/decimal.js';
import { LocalTime } from '../platform/validation/time.js';
import type { ReceivableDto, ReceivablesQuery, StatementItemDto, StatementQuery, TaxReportQuery } from './books.dto.js';

export type Entry = Omit<StatementItemDto, 'balance'>;

/** All that changes a customer's balance. A payment may be dated ahead, and its reversal counts no earlier. */
const ENTRIES = raw(`(
  SELECT customer_id, 'invoice' AS type, 1 AS rank, id, order_id, number_prefix || number AS reference, total AS amount,
    created_at AS booked_at, issued_on AS booked_on FROM invoices
  UNION ALL SELECT customer_id, 'credit_note', 2, id, order_id, number_prefix || number, -total, created_at, issued_on
    FROM credit_notes
  UNION ALL SELECT customer_id, 'payment', 3, id, order_id, reference, -amount, received_at, received_on FROM payments
  UNION ALL SELECT customer_id, 'refund', 4, id, order_id, reference, amount, created_at, refunded_on FROM refunds
  UNION ALL SELECT customer_id, 'refund_reversal', 5, id, order_id, reference, -amount, reversed_at, reversed_on
    FROM refunds WHERE reversed_at IS NOT NULL
  UNION ALL SELECT customer_id, 'payment_reversal', 6, id, order_id, reference, amount,
    greatest(reversed_at, received_at), greatest(reversed_on, received_on)
    FROM payments WHERE reversed_at IS NOT NULL) entries`);

/** A day is compared with an entry's day where it has one, and a time with its time. */
function booked(operator: '<' | '<=', time: Date): Sql {
  const byTime = sql`booked_at ${raw(operator)} ${time}`;
  return time instanceof LocalTime && time.day
    ? sql`coalesce(booked_on ${raw(operator)} ${time.day}::date, ${byTime})`
    : byTime;
}

/** What is open now, which the partial indexes find without reading what has been settled. */
const OPEN_ITEMS = raw(`
  SELECT customer_id, due_at, total - amount_paid - amount_credited AS due, total - amount_paid - amount_credited AS amount
    FROM invoices WHERE ${INVOICE_IS_OPEN}
  UNION ALL SELECT customer_id, NULL, 0, amount_applied + amount_refunded - total FROM credit_notes WHERE ${CREDIT_NOTE_HAS_REST}
  UNION ALL SELECT customer_id, NULL, 0, amount_allocated + amount_refunded - amount FROM payments WHERE ${PAYMENT_HAS_REST}`);

/** The same at a past moment. A payment counts from the day it was received, however late it was entered. */
function openItemsAsOf(asOf: Date): Sql {
  return sql`
    SELECT customer_id, due_at, greatest(total - coalesce(settled, 0), 0) AS due, 0 AS amount
    FROM (SELECT *, created_at AS booked_at, issued_on AS booked_on FROM invoices) invoices LEFT JOIN (
      SELECT invoice_id, sum(amount) AS settled FROM (
        SELECT share.invoice_id, share.amount,
          CASE WHEN share.amount > 0 THEN coalesce(received_at, share.created_at) ELSE greatest(share.created_at, received_at) END AS booked_at,
          CASE WHEN share.amount > 0 THEN received_on ELSE greatest(reversed_on, received_on) END AS booked_on
        FROM allocations share LEFT JOIN payments ON payments.id = payment_id) shares
      WHERE ${booked('<=', asOf)} GROUP BY 1) settlements ON invoice_id = invoices.id
    WHERE ${booked('<=', asOf)}
    UNION ALL SELECT customer_id, NULL, 0, amount FROM ${ENTRIES} WHERE ${booked('<=', asOf)}`;
}

@Injectable()
export class BooksRepository {
  constructor(
    private readonly database: Database,
    private readonly reader: BulkReader,
  ) {}

  taxes({ from, to }: TaxReportQuery): Rows<TaxDto> {
    const issued = issuedBetween(from, to);
    const parts = (document: string, sign: string): Sql => sql`
      SELECT part.rate, ${raw(`${sign}part.net AS net, ${sign}part.tax AS tax`)} FROM ${raw(`${document}s`)} document, LATERAL (
        SELECT tax_rate AS rate, net, line.tax FROM ${raw(`${document}_lines line WHERE ${document}_id`)} = document.id
        UNION ALL SELECT shipping_tax_rate, shipping_amount, shipping_tax WHERE shipping_amount + shipping_tax > 0) part
      WHERE ${issued}`;
    const statement = sql`
      SELECT rate, sum(net) AS net, sum(tax) AS tax
      FROM (${parts('invoice', '')} UNION ALL ${parts('credit_note', '-')}) parts GROUP BY rate ORDER BY rate`;
    return (consume) => this.reader.scan(statement, consume);
  }

  receivables({ customerId, asOf }: ReceivablesQuery): Rows<ReceivableDto> {
    const due = (condition: string): Sql => raw(`coalesce(sum(due) FILTER (WHERE ${condition}), 0)`);
    const statement = sql`
      SELECT customer_id AS "customerId", (SELECT name FROM customers WHERE id = customer_id),
        ${due('days_overdue <= 0')} AS "notDue", ${due('days_overdue BETWEEN 1 AND 30')} AS "days1To30",
        ${due('days_overdue BETWEEN 31 AND 60')} AS "days31To60", ${due('days_overdue BETWEEN 61 AND 90')} AS "days61To90",
        ${due('days_overdue > 90')} AS "daysOver90", sum(due) AS "amountDue",
        sum(due - amount) AS "amountUnallocated", sum(amount) AS balance
      FROM (SELECT *, ceil(extract(epoch FROM coalesce(${asOf ?? null}::timestamptz, now()) - due_at) / 86400) AS days_overdue
            FROM (${asOf ? openItemsAsOf(asOf) : OPEN_ITEMS}) items) aged
      WHERE ${allOf([filter('customer_id', '=', customerId)])}
      GROUP BY customer_id HAVING sum(due) <> 0 OR sum(amount) <> 0 ORDER BY balance DESC, customer_id`;
    return (consume) => this.reader.scan(statement, consume);
  }

  /** The balance before the period, and its first `limit` entries, from one snapshot. */
  async entries(
    customerId: number,
    { from, to }: StatementQuery,
    limit: number,
  ): Promise<{ opening: Decimal; entries: Entry[] }> {
    const isBefore = from ? booked('<', from) : sql`false`;
    const [opening, ...entries] = await this.database.read<Entry>(sql`
      SELECT type, id, date, reference, order_id AS "orderId", amount FROM (
        SELECT NULL AS type, NULL AS id, NULL AS date, NULL AS reference, NULL AS order_id,
          coalesce(sum(amount), 0) AS amount, NULL AS booked_at, NULL AS rank
        FROM ${ENTRIES} WHERE customer_id = ${customerId} AND ${isBefore}
        UNION ALL
        SELECT type, id, booked_on, reference, order_id, amount, booked_at, rank
        FROM ${ENTRIES} WHERE ${allOf([sql`customer_id = ${customerId} AND NOT ${isBefore}`, to && booked('<=', to)])}) listed
      ORDER BY date NULLS FIRST, booked_at, rank, id LIMIT ${limit + 1}`);
    return { opening: opening!.amount, entries };
  }
}
