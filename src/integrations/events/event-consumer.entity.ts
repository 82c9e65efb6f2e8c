import { Column, Entity, PrimaryColumn } from 'typeorm';

/** How far an internal reader of the feed, such as one webhook, has got. */
@Entity('event_consumers')
export class EventConsumer {
  @PrimaryColumn('text') name!: string;
  @Column('bigint') lastEventId!: number;
  /** Keeps the clean-up from deleting events that this consumer has not had. */
  @Column('boolean', { default: false }) keepsEvents!: boolean;
}
