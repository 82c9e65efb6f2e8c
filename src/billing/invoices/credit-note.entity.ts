import { Check, Entity, Index, OneToMany, type Relation, VirtualColumn } from 'typeorm';
import { AmountColumn, ParentRelation, ReferenceColumn } from '../../platform/database/columns.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { PricedLine } from '../pricing/priced-line.entity.js';
import { BillingDocument } from './invoice.entity.js';

@Entity('credit_notes')
@Check('credit_notes_in_bounds', 'amount_applied >= 0 AND amount_applied <= total')
@Index('credit_notes_number_key', ['number'], { unique: true })
@Index('credit_notes_return_key', ['returnId'], { unique: true })
@Index('credit_notes_order_idx', ['orderId'])
@Index('credit_notes_customer_idx', ['customerId', 'id'])
export class CreditNote extends BillingDocument {
  @ReferenceColumn('returns') returnId!: number;
  @AmountColumn() amountApplied!: Decimal;
  @OneToMany(() => CreditNoteLine, (line) => line.creditNote) lines!: CreditNoteLine[];
  @VirtualColumn('numeric', { query: (row) => `${row}.total - ${row}.amount_applied` })
  amountOwed!: Decimal;
}

@Entity('credit_note_lines')
@Index('credit_note_lines_credit_note_idx', ['creditNoteId'])
@Index('credit_note_lines_line_idx', ['lineId'])
export class CreditNoteLine extends PricedLine {
  @ReferenceColumn('credit_notes') creditNoteId!: number;
  @ReferenceColumn('order_lines') lineId!: number;
  @ParentRelation(() => CreditNote, 'credit_note_id') creditNote!: Relation<CreditNote>;
}
