import { Column, Entity, Index, PrimaryColumn } from 'typeorm';
import { IdColumn, TextColumn, TimeColumn } from '../database/columns.js';

/** The events of one transaction, or a slice of those of a bulk write. */
@Entity('change_sets')
@Index('change_sets_unnumbered_idx', ['id'], { where: 'last_event_id IS NULL' })
@Index('change_sets_last_event_id_idx', ['lastEventId'], { unique: true, where: 'last_event_id IS NOT NULL' })
export class ChangeSet {
  @IdColumn() id!: number;
  /** Given after the commit, so that event ids follow the order in which changes became visible. */
  @Column('bigint', { nullable: true }) lastEventId!: number | null;
  @Column('integer') eventCount!: number;
  @Column('json') events!: { type: string; actor?: string; data: object }[];
  /** Lets a reader pass over a set without opening it. */
  @TextColumn({ array: true }) types!: string[];
  /** What changed, such as `product:12`, or `product:*` for many. Caches are keyed by these. */
  @TextColumn({ array: true }) subjects!: string[];
  /** The process that wrote it, which has already told its own caches. */
  @TextColumn() origin!: string;
  @TimeColumn() createdAt!: Date;
}

/** The one row that event ids are counted in. Unlike transaction ids, they mean the same in a restored store. */
@Entity('event_counter')
export class EventCounter {
  @PrimaryColumn('smallint') id!: number;
  @Column('bigint') lastEventId!: number;
  /** Events up to this id have been deleted. */
  @Column('bigint') prunedThrough!: number;
}
