import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql, { raw, type Sql } from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import { prepared, tableOf } from '../../platform/database/sql.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { AllocationDto, type InvoiceShareDto, MAX_ALLOCATIONS } from './allocation.dto.js';
import { Allocation } from './allocation.entity.js';
import { INVOICE_IS_OPEN, PAYMENT_HAS_REST } from './open-items.js';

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

export interface Advance {
  id: number;
  amountUnallocated: Decimal;
}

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

  /** What is left of an order's payments, oldest first. */
  lockAdvances(orderId: number, customerId: number | null): Promise<Advance[]> {
    return this.database.write(
      prepared(sql`
        SELECT id, amount - amount_allocated - amount_refunded AS "amountUnallocated" FROM payments
        WHERE order_id = ${orderId} AND customer_id IS NOT DISTINCT FROM ${customerId} AND ${raw(PAYMENT_HAS_REST)}
        ORDER BY id FOR NO KEY UPDATE`),
    );
  }

  /** Stores the allocations with the running totals on both sides, which the CHECK constraints bound. */
  async book(source: Source, shares: InvoiceShareDto[]): Promise<number[]> {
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
      INSERT INTO allocations (invoice_id, amount, payment_id, credit_note_id, created_at)
      SELECT invoice_id, amount, ${paymentId}, ${creditNoteId}, clock_timestamp() FROM share RETURNING id`);
    return rows.map(({ id }) => id);
  }

  private lockWhere(condition: Sql, limit: number): Promise<LockedInvoice[]> {
    return this.database.write(sql`
      SELECT id, number, order_id AS "orderId", customer_id AS "customerId", total, amount_paid AS "amountPaid",
        amount_credited AS "amountCredited"
      FROM invoices WHERE ${condition} ORDER BY id LIMIT ${limit} FOR NO KEY UPDATE`);
  }
}
