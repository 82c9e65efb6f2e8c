import { Check, Column, Entity, Index } from 'typeorm';
import {
  AmountColumn,
  CreatedAtColumn,
  IdColumn,
  ReferenceColumn,
  TextColumn,
  TimeColumn,
} from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';

/** Money paid back, from a payment or a credit note. A trigger refuses to change its amount or day, or to delete it. */
@Entity('refunds')
@Check('refunds_sound', 'amount > 0 AND num_nonnulls(payment_id, credit_note_id) = 1')
@Index('refunds_customer_idx', ['customerId', 'id'])
export class Refund {
  @IdColumn() id!: number;
  @Column('bigint', { nullable: true }) customerId!: number | null;
  @Column('bigint', { nullable: true }) orderId!: number | null;
  @ReferenceColumn('payments', { nullable: true }) paymentId!: number | null;
  @ReferenceColumn('credit_notes', { nullable: true }) creditNoteId!: number | null;
  @AmountColumn() amount!: Decimal;
  @TextColumn({ nullable: true }) method!: string | null;
  @TextColumn({ nullable: true }) reference!: string | null;
  @TimeColumn({ nullable: true }) reversedAt!: Date | null;
  /** The days are stored, so that a new time zone leaves past statements as they were. */
  @Column('date') refundedOn!: string;
  @Column('date', { nullable: true }) reversedOn!: string | null;
  @TextColumn({ nullable: true }) reversalReason!: string | null;
  @CreatedAtColumn() createdAt!: Date;
}
