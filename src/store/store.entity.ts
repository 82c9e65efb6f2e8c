import { Check, Column, Entity, PrimaryColumn } from 'typeorm';
import { DecimalColumn, TextColumn } from '../platform/database/columns.js';
import { Decimal } from '../platform/numbers/decimal.js';
import { SellerDto } from './seller.dto.js';
import type { TaxRounding } from './store.dto.js';

/** The one row of facts that all processes on this database must agree on. */
@Entity('store')
@Check('store_single_row', 'id = 1')
export class Store {
  @PrimaryColumn('smallint') id!: number;
  @TextColumn() currency!: string;
  /** Signs access tokens. */
  @TextColumn() tokenSecret!: string;
  @TextColumn({ default: 'UTC' }) timeZone!: string;
  @Column('boolean', { default: false }) pricesIncludeTax!: boolean;
  @TextColumn({ default: 'line' }) taxRounding!: TaxRounding;
  @DecimalColumn({ default: 0 }) shippingTaxRate!: Decimal;
  @Column('integer', { default: 30 }) paymentTermDays!: number;
  @TextColumn({ default: '' }) invoicePrefix!: string;
  @TextColumn({ default: '' }) creditNotePrefix!: string;
  @Column('boolean', { default: false }) emailInvoices!: boolean;
  @Column('boolean', { default: false }) uniqueOrderReferences!: boolean;
  @Column('integer', { nullable: true }) customerHoldSeconds!: number | null;
  @Column('json') seller!: SellerDto;
  /** The seller of the documents of release 1.0.0, which stored none. The first server after the upgrade sets it. */
  @Column('json', { nullable: true }) sellerAtUpgrade!: SellerDto | null;
}
