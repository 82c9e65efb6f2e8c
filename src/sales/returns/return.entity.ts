import { Check, Column, Entity, Index, OneToMany, type Relation, VirtualColumn } from 'typeorm';
import {
  CreatedAtColumn,
  DecimalColumn,
  IdColumn,
  ParentRelation,
  ReferenceColumn,
  TextColumn,
} from '../../platform/database/columns.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { LotPartDto } from '../../store/lot-part.dto.js';

@Entity('returns')
@Index('returns_order_idx', ['orderId'])
export class Return {
  @IdColumn() id!: number;
  @ReferenceColumn('orders') orderId!: number;
  @Column('boolean') restock!: boolean;
  @Column('boolean', { default: false }) creditShipping!: boolean;
  @TextColumn({ nullable: true }) reason!: string | null;
  @CreatedAtColumn() createdAt!: Date;
  @OneToMany(() => ReturnLine, (line) => line.return) lines!: ReturnLine[];
  @VirtualColumn('bigint', { query: (row) => `SELECT id FROM credit_notes WHERE return_id = ${row}.id` })
  creditNoteId!: number;
}

@Entity('return_lines')
@Check('return_lines_positive', 'quantity > 0')
@Index('return_lines_return_idx', ['returnId'])
@Index('return_lines_line_idx', ['lineId'])
export class ReturnLine {
  @IdColumn() id!: number;
  @ReferenceColumn('returns') returnId!: number;
  @ReferenceColumn('order_lines') lineId!: number;
  @DecimalColumn() quantity!: Decimal;
  /** Goods that are not restocked make no movement, so only this says which they were. */
  @Column('json', { default: [] }) lots!: LotPartDto[];
  @ParentRelation(() => Return, 'return_id') return!: Relation<Return>;
}
