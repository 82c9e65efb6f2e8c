import { Matches } from 'class-validator';
import type { EventType } from '../../platform/changes/event-type.js';
import { MAX_PAGE_SIZE } from '../../platform/paging/page.dto.js';
import { Dictionary, Id, Integer, List, Text, Time } from '../../platform/validation/fields.js';

export class EventDto {
  @Id({ description: 'Counts up in the order of the commits.' }) id!: number;
  @Text({ description: 'Later releases may add types.', example: 'order.created' }) type!: EventType;
  @Time() createdAt!: Date;
  @Dictionary({ example: { id: 7, status: 'confirmed', total: 24.9 } }) data!: Record<string, unknown>;
  @Text({ nullable: true, max: 500, description: 'Who caused it. Null in events of release 1.0.0.' })
  actor!: string | null;
}

export class EventPage {
  @List(EventDto) items!: EventDto[];
  @Text({ description: 'The `after` of the next request. It is there on an empty page too.' }) nextCursor!: string;
}

export class EventStreamQuery {
  @Text({
    optional: true,
    description: "A `nextCursor`, an event's id, or `now`.",
    rules: [Matches(/^(\d{1,15}|now)$/, { message: 'is not a cursor of this feed' })],
  })
  after?: string;
}

export class EventQuery extends EventStreamQuery {
  @Integer({ optional: true, min: 1, max: MAX_PAGE_SIZE, description: '100 by default.' }) pageSize?: number;
}
