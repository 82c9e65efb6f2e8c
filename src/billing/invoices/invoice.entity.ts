import { Check, Entity, Index, OneToMany, type Relation, VirtualColumn } from 'typeorm';
import { AmountColumn, ParentRelation, ReferenceColumn, TimeColumn } from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { INVOICE_IS_OPEN } from '../allocations/open-items.js';
import { BilledLine, BillingDocument } from '../documents/document.entity.js';
import type { TaxDto } from '../pricing/priced-line.dto.js';
import { TaxesColumn } from '../pricing/priced-line.entity.js';

/** A trigger refuses to change what was issued, or to delete it. Only `AllocationsService` changes what is settled. */
@Entity('invoices')
@Check(
  'invoices_never_overpaid',
  'amount_paid >= 0 AND amount_credited >= 0 AND amount_paid + amount_credited <= total',
)
@Index('invoices_number_key', ['number'], { unique: true })
@Index('invoices_shipment_key', ['shipmentId'], { unique: true })
@Index('invoices_order_idx', ['orderId'])
@Index('invoices_customer_idx', ['customerId', 'id'])
@Index('invoices_open_idx', ['customerId', 'id'], { where: INVOICE_IS_OPEN })
@Index('invoices_issued_on_idx', ['issuedOn'])
@Index('invoices_display_number_idx', { synchronize: false })
export class Invoice extends BillingDocument {
  @ReferenceColumn('shipments') shipmentId!: number;
  @AmountColumn({ default: 0 }) amountPaid!: Decimal;
  @AmountColumn({ default: 0 }) amountCredited!: Decimal;
  @TimeColumn() dueAt!: Date;
  @OneToMany(() => InvoiceLine, (line) => line.invoice) lines!: InvoiceLine[];
  @VirtualColumn('timestamptz', {
    query: (row) => `SELECT voided_at FROM shipments WHERE shipments.id = ${row}.shipment_id`,
  })
  voidedAt!: Date | null;

  @TaxesColumn('invoice_lines', 'invoice_id') taxes!: TaxDto[];
  @VirtualColumn('numeric', { query: (row) => `${row}.total - ${row}.amount_paid - ${row}.amount_credited` })
  amountDue!: Decimal;
  @VirtualColumn('text', { query: () => `CASE WHEN ${INVOICE_IS_OPEN} THEN 'open' ELSE 'paid' END` })
  status!: 'open' | 'paid';
}

@Entity('invoice_lines')
@Index('invoice_lines_invoice_idx', ['invoiceId'])
@Index('invoice_lines_line_idx', ['lineId'])
export class InvoiceLine extends BilledLine {
  @ReferenceColumn('invoices') invoiceId!: number;
  @ParentRelation(() => Invoice, 'invoice_id') invoice!: Relation<Invoice>;
}
