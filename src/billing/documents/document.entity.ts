import { AfterLoad, Column, Entity, PrimaryColumn, VirtualColumn } from 'typeorm';
import {
  AmountColumn,
  CreatedAtColumn,
  DecimalColumn,
  IdColumn,
  ReferenceColumn,
  TextColumn,
} from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { AddressDto } from '../../store/contact.dto.js';
import { SellerDto } from '../../store/seller.dto.js';
import type { TaxDto } from '../pricing/priced-line.dto.js';
import { PricedLine } from '../pricing/priced-line.entity.js';
import { taxesOf } from '../pricing/pricing.js';
import { BillToDto } from './document.dto.js';

/** The columns that invoices and credit notes share. Their defaults are for a server of release 1.0.0 that still runs. */
export abstract class BillingDocument {
  @IdColumn() id!: number;
  @Column('bigint') number!: number;
  @TextColumn({ default: '' }) numberPrefix!: string;
  /** Stored, so that a new time zone moves no document into another month. */
  @Column('date', { default: () => 'CURRENT_DATE' }) issuedOn!: string;
  @ReferenceColumn('orders') orderId!: number;
  @TextColumn({ nullable: true }) orderReference!: string | null;
  @Column('bigint', { nullable: true }) customerId!: number | null;
  /** Null in the documents of release 1.0.0. */
  @Column('json', { nullable: true, select: false }) sellerAtIssue!: SellerDto | null;
  @Column('json') billTo!: BillToDto;
  @Column('json', { nullable: true }) shippingAddress!: AddressDto | null;
  @Column('boolean', { default: false }) pricesIncludeTax!: boolean;
  @TextColumn({ nullable: true }) taxExemptReason!: string | null;
  @AmountColumn() subtotal!: Decimal;
  @AmountColumn() tax!: Decimal;
  @AmountColumn({ default: 0 }) shippingAmount!: Decimal;
  @DecimalColumn({ default: 0 }) shippingTaxRate!: Decimal;
  @AmountColumn({ default: 0 }) shippingTax!: Decimal;
  @AmountColumn() total!: Decimal;
  @CreatedAtColumn() createdAt!: Date;
  @VirtualColumn('text', { query: (row) => `${row}.number_prefix || ${row}.number` }) displayNumber!: string;
  @VirtualColumn('json', {
    query: (row) => `coalesce(${row}.seller_at_issue, (SELECT coalesce(seller_at_upgrade, seller) FROM store))`,
  })
  seller!: SellerDto;
  abstract lines: BilledLine[];
  abstract taxes: TaxDto[];

  @AfterLoad()
  protected sumUpTaxes(): void {
    this.taxes = taxesOf(this.lines, this);
  }
}

/** The columns that their lines share. */
export abstract class BilledLine extends PricedLine {
  @ReferenceColumn('order_lines') lineId!: number;
  /** The product's, on the day of issue. */
  @TextColumn({ nullable: true }) category!: string | null;
  /** Of the goods that left or came back. */
  @Column('numeric', { default: 0 }) cost!: Decimal;
}

/** A counter in a row rather than a sequence: it rolls back with its transaction, and so leaves no gaps. */
@Entity('document_numbers')
export class DocumentNumber {
  @PrimaryColumn('text') series!: string;
  @Column('bigint') lastNumber!: number;
}
