import { Check, Column, Entity, Index, OneToMany, PrimaryColumn, type Relation, VirtualColumn } from 'typeorm';
import {
  AmountColumn,
  CreatedAtColumn,
  IdColumn,
  ParentRelation,
  ReferenceColumn,
  TextColumn,
  TimeColumn,
} from '../../platform/database/columns.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { PricedLine } from '../pricing/priced-line.entity.js';
import type { BillToDto } from './invoice.dto.js';

/** The condition under which something is still due. */
export const INVOICE_IS_OPEN = 'amount_paid + amount_credited < total';

/** The columns that invoices and credit notes share. */
export abstract class BillingDocument {
  @IdColumn() id!: number;
  @Column('bigint') number!: number;
  @ReferenceColumn('orders') orderId!: number;
  @Column('bigint', { nullable: true }) customerId!: number | null;
  @Column('json') billTo!: BillToDto;
  @AmountColumn() subtotal!: Decimal;
  @AmountColumn() tax!: Decimal;
  @AmountColumn() total!: Decimal;
  @CreatedAtColumn() createdAt!: Date;
}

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
export class Invoice extends BillingDocument {
  @ReferenceColumn('shipments') shipmentId!: number;
  @AmountColumn() shippingAmount!: Decimal;
  @AmountColumn({ default: 0 }) amountPaid!: Decimal;
  @AmountColumn({ default: 0 }) amountCredited!: Decimal;
  @TimeColumn() dueAt!: Date;
  @OneToMany(() => InvoiceLine, (line) => line.invoice) lines!: InvoiceLine[];
  @VirtualColumn('numeric', { query: (row) => `${row}.total - ${row}.amount_paid - ${row}.amount_credited` })
  amountDue!: Decimal;
  @VirtualColumn('text', { query: () => `CASE WHEN ${INVOICE_IS_OPEN} THEN 'open' ELSE 'paid' END` })
  status!: 'open' | 'paid';
}

@Entity('invoice_lines')
@Index('invoice_lines_invoice_idx', ['invoiceId'])
@Index('invoice_lines_line_idx', ['lineId'])
export class InvoiceLine extends PricedLine {
  @ReferenceColumn('invoices') invoiceId!: number;
  @ReferenceColumn('order_lines') lineId!: number;
  @ParentRelation(() => Invoice, 'invoice_id') invoice!: Relation<Invoice>;
}

@Entity('payments')
@Check('payments_positive', 'amount > 0')
@Index('payments_invoice_idx', ['invoiceId'])
export class Payment {
  @IdColumn() id!: number;
  @ReferenceColumn('invoices') invoiceId!: number;
  @AmountColumn() amount!: Decimal;
  @TextColumn({ nullable: true }) reference!: string | null;
  @CreatedAtColumn() createdAt!: Date;
}

/** A counter in a row rather than a sequence: it rolls back with its transaction, and so leaves no gaps. */
@Entity('document_numbers')
export class DocumentNumber {
  @PrimaryColumn('text') series!: string;
  @Column('bigint') lastNumber!: number;
}
