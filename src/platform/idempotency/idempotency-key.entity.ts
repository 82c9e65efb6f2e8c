import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { CreatedAtColumn, TextColumn } from '../database/columns.js';

@Entity('idempotency_keys')
@Index('idempotency_keys_created_at_idx', ['createdAt'])
export class IdempotencyKey {
  @PrimaryColumn('text') caller!: string;
  @PrimaryColumn('text') key!: string;
  /** A hash of the request, to tell a repeat from another request under the same key. */
  @TextColumn() fingerprint!: string;
  @Column('smallint') status!: number;
  @TextColumn({ nullable: true }) location!: string | null;
  @TextColumn() body!: string;
  @CreatedAtColumn() createdAt!: Date;
}
