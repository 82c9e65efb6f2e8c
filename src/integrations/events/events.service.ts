import { Injectable } from '@nestjs/common';
import { Access, type Caller } from '../../platform/caller.js';
import { ChangeFollower } from '../../platform/changes/change-follower.js';
import type { EventType } from '../../platform/changes/event-type.js';
import { Failure, InvalidInput } from '../../platform/failures.js';
import { CLEAN_UP_BATCH, CleanUp } from '../../platform/jobs/clean-up.js';
import { RequestContext } from '../../platform/request-context.js';
import { ADMIN_RESOURCES, EVENT_TYPES } from './event-types.js';
import type { EventDto, EventPage, EventQuery } from './event.dto.js';
import { EventsRepository } from './events.repository.js';

export const RETENTION_DAYS = 30;
const DEFAULT_PAGE_SIZE = 100;
const STREAM_BATCH = 500;
const RECHECK_CALLER_MS = 1_000;
const BUSINESS_TYPES = EVENT_TYPES.filter((type) => !ADMIN_RESOURCES.includes(type.split('.')[0]!));

const typesFor = ({ role }: Caller): EventType[] => (role === 'admin' ? EVENT_TYPES : BUSINESS_TYPES);

interface FeedSlice {
  events: EventDto[];
  cursor: number;
}

@Injectable()
export class EventsService {
  private readonly sharedReads = new Map<string, Promise<FeedSlice>>();

  constructor(
    private readonly context: RequestContext,
    private readonly follower: ChangeFollower,
    private readonly events: EventsRepository,
    cleanUp: CleanUp,
  ) {
    cleanUp.add(() => events.deleteOlderThan(RETENTION_DAYS, CLEAN_UP_BATCH));
  }

  /** Without `after`, from the oldest event that is kept. */
  async list({ after, pageSize = DEFAULT_PAGE_SIZE }: EventQuery): Promise<EventPage> {
    const { events, cursor } = await this.read(await this.positionOf(after), typesFor(this.context.caller!), pageSize);
    return { items: events, nextCursor: `${cursor}` };
  }

  async positionOf(after: string | undefined): Promise<number> {
    await this.follower.numberEvents();
    const { lastEventId, prunedThrough } = await this.events.readCounter();
    const position = after === undefined ? prunedThrough : after === 'now' ? lastEventId : Number(after);
    if (position > lastEventId) throw InvalidInput.of('after', 'is ahead of this feed');
    assertKept(position, prunedThrough);
    return position;
  }

  /**
   * Yields events as they come, and an empty batch about once a second. Nothing is read until the batch before has
   * been taken. It ends when `identify` no longer finds a caller who may read events.
   */
  async *follow(after: number, identify: () => Promise<Caller>): AsyncGenerator<EventDto[]> {
    for (let position = after; ;) {
      await this.follower.waitForEventsAfter(position, RECHECK_CALLER_MS);
      const caller = await identify();
      if (!Access.Readers.some((role) => role === caller.role)) return;
      const slice = this.follower.lastEventId > position ? await this.readShared(position, caller) : undefined;
      position = slice?.cursor ?? position;
      yield slice?.events ?? [];
    }
  }

  /** Streams that are up to date all ask for the same events at the same moment. */
  private readShared(position: number, caller: Caller): Promise<FeedSlice> {
    const key = `${position} ${caller.role}`;
    let slice = this.sharedReads.get(key);
    if (!slice) {
      slice = this.context
        .asSystem(() => this.read(position, typesFor(caller), STREAM_BATCH))
        .finally(() => this.sharedReads.delete(key));
      this.sharedReads.set(key, slice);
    }
    return slice;
  }

  private async read(position: number, types: EventType[], limit: number): Promise<FeedSlice> {
    const slice = await this.events.read(position, (await this.events.readCounter()).lastEventId, types, limit);
    // Checked afterwards, since a clean-up may have run during the read.
    assertKept(position, (await this.events.readCounter()).prunedThrough);
    return { ...slice, events: slice.events.map(({ fingerprint, ...event }) => event) };
  }
}

function assertKept(position: number, prunedThrough: number): void {
  if (position >= prunedThrough) return;
  const detail = `Events are kept for ${RETENTION_DAYS} days, and some after this cursor are gone. Start afresh.`;
  throw new Failure('gone', 'cursor_expired', detail);
}
