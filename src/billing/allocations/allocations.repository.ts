import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw, type Sql } from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import { prepared, tableOf } from '../../platform/database/sql.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { AllocationDto, type InvoiceShareDto, MAX_ALLOCATIONS } from './allocation.dto.js';
import { Allocation } from './allocation.entity.js';
import { CREDIT_NOTE_REST, INVOICE_IS_OPEN, PAYMENT_HAS_REST, PAYMENT_REST } from './open-items.js';

/** Where money or credit comes from. */
export type Source = { paymentId: number; creditNoteId?: never } | { creditNoteId: number; paymentId?: never };

export interface LockedInvoice {
  id: number;
  number: number;
  orderId: number;
  customerId: number | null;
  total: Decimal;
  amountPaid: Decimal;
  amountCredited: Decimal;
}

/** A locked payment or credit note, and how much of it may be used. */
export interface Advance {
  source: Source;
  /** All that is left of it. */
  left: Decimal;
  usable: Decimal;
  isCarried: boolean;
}

type FundsRow = { id: number; left: Decimal; usable: Decimal };

@Injectable()
export class AllocationsRepository extends RecordRepository<Allocation, AllocationDto> {
  constructor(@InjectRepository(Allocation) repository: Repository<Allocation>) {
    super(repository, AllocationDto, 'allocation');
  }

  lockInvoices(ids: number[]): Promise<LockedInvoice[]> {
    return this.lockWhere(sql`id = ANY(${ids})`, ids.length);
  }

  lockOpenInvoices(of: { orderId: number } | { customerId: number }): Promise<LockedInvoice[]> {
    const owner = 'orderId' in of ? sql`order_id = ${of.orderId}` : sql`customer_id = ${of.customerId}`;
    return this.lockWhere(sql`${owner} AND ${raw(INVOICE_IS_OPEN)}`, MAX_ALLOCATIONS);
  }

  /** What was taken off an order's voided invoices, and then what is left of its payments, oldest first. */
  async lockAdvances(orderId: number, customerId: number | null): Promise<Advance[]> {
    const isCustomers = sql`customer_id IS NOT DISTINCT FROM ${customerId}`;
    const [carried, ahead] = await Promise.all([
      this.lockFundsOf(
        sql`is_carried AND invoice_id IN (SELECT id FROM invoices WHERE order_id = ${orderId})`,
        -1,
        isCustomers,
      ),
      this.database.write<FundsRow>(
        prepared(sql`
          SELECT id, ${raw(PAYMENT_REST)} AS left, ${raw(PAYMENT_REST)} AS usable FROM payments
          WHERE order_id = ${orderId} AND ${isCustomers} AND ${raw(PAYMENT_HAS_REST)} ORDER BY id FOR NO KEY UPDATE`),
      ),
    ]);
    // The order's own payments go to its next invoice anyway.
    const ownIds = new Set<number | undefined>(ahead.map(({ id }) => id));
    return [
      ...carried
        .filter(({ source }) => !ownIds.has(source.paymentId))
        .map((each) => ({ ...each, usable: Decimal.min(each.usable, each.left) })),
      ...ahead.map(({ id, ...amounts }) => ({ source: { paymentId: id }, ...amounts, isCarried: false })),
    ];
  }

  /** The payments and then the credit notes that settle an invoice. `usable` is what each has put on it. */
  lockSettlers(invoiceId: number): Promise<Advance[]> {
    return this.lockFundsOf(sql`invoice_id = ${invoiceId}`, 1, sql`true`);
  }

  /** Stores the allocations with the running totals on both sides, which the CHECK constraints bound. */
  async book(source: Source, shares: InvoiceShareDto[], isCarried: boolean): Promise<number[]> {
    const { paymentId = null, creditNoteId = null } = source;
    const [figure, table, used] = (
      paymentId
        ? ['amount_paid', 'payments', 'amount_allocated']
        : ['amount_credited', 'credit_notes', 'amount_applied']
    ).map((name) => raw(name));
    const rows = await this.database.write<{ id: number }>(sql`
      WITH share AS (SELECT * FROM ${tableOf('share', shares, { invoiceId: 'bigint', amount: 'numeric' })}),
      settled AS (UPDATE invoices SET ${figure} = ${figure} + share.amount FROM share WHERE invoices.id = invoice_id),
      used AS (
        UPDATE ${table} SET ${used} = ${used} + (SELECT sum(share.amount) FROM share) WHERE id = ${paymentId ?? creditNoteId})
      INSERT INTO allocations (invoice_id, amount, payment_id, credit_note_id, is_carried, created_at)
      SELECT invoice_id, amount, ${paymentId}, ${creditNoteId}, ${isCarried}, clock_timestamp() FROM share RETURNING id`);
    return rows.map(({ id }) => id);
  }

  /** The payments and credit notes whose allocations under `condition` add up to something of this sign. */
  private async lockFundsOf(condition: Sql, sign: 1 | -1, isOwners: Sql): Promise<Advance[]> {
    const lock = (table: string, column: string, rest: string): Promise<FundsRow[]> =>
      this.database.write<FundsRow>(
        prepared(sql`
          SELECT id, ${raw(rest)} AS left, usable FROM ${raw(table)} JOIN (
            SELECT ${raw(column)} AS id, sum(amount) * ${raw(`${sign}`)} AS usable FROM allocations WHERE ${condition} GROUP BY 1
          ) share USING (id)
          WHERE usable > 0 AND ${isOwners} ORDER BY id FOR NO KEY UPDATE OF ${raw(table)}`),
      );
    const [payments, notes] = await Promise.all([
      lock('payments', 'payment_id', PAYMENT_REST),
      lock('credit_notes', 'credit_note_id', CREDIT_NOTE_REST),
    ]);
    return [
      ...payments.map(({ id, ...amounts }) => ({ source: { paymentId: id }, ...amounts, isCarried: true })),
      ...notes.map(({ id, ...amounts }) => ({ source: { creditNoteId: id }, ...amounts, isCarried: true })),
    ];
  }

  private lockWhere(condition: Sql, limit: number): Promise<LockedInvoice[]> {
    return this.database.write(sql`
      SELECT id, number, order_id AS "orderId", customer_id AS "customerId", total, amount_paid AS "amountPaid",
        amount_credited AS "amountCredited"
      FROM invoices WHERE ${condition} ORDER BY id LIMIT ${limit} FOR NO KEY UPDATE`);
  }
}
