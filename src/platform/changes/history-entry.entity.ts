import { Column, Entity, Index } from 'typeorm';
import { IdColumn, TextColumn, TimeColumn } from '../database/columns.js';

export type FieldChanges = Record<string, { from: unknown; to: unknown }>;

/** Who changed one record, and how. Unlike events, these are kept for good. */
@Entity('history')
@Index('history_resource_idx', ['resource', 'resourceId', 'id'])
@Index('history_actor_idx', ['actor'])
@Index('history_created_at_idx', ['createdAt'])
export class HistoryEntry {
  @IdColumn() id!: number;
  @TextColumn({ collation: 'C' }) resource!: string;
  @Column('bigint', { nullable: true }) resourceId!: number | null;
  @TextColumn() action!: string;
  /** In this collation, the index also finds the start of a name. */
  @TextColumn({ collation: 'C' }) actor!: string;
  @Column('json') changes!: FieldChanges;
  @TimeColumn() createdAt!: Date;
}
