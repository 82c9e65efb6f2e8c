import { Controller, Query, Res } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { Response } from 'express';
import { AuthenticationGuard } from '../../access/authentication.guard.js';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { parseDto } from '../../platform/validation/parse-dto.js';
import { EventStreams } from './event-streams.js';
import { EventPage, EventQuery, EventStreamQuery } from './event.dto.js';
import { EventsService } from './events.service.js';

const FEED = { access: Access.Readers, errors: { 410: '`cursor_expired`.' } };

@Controller('api/events')
export class EventsController {
  constructor(
    private readonly events: EventsService,
    private readonly streams: EventStreams,
    private readonly authentication: AuthenticationGuard,
  ) {}

  @Route.Get('', {
    ...FEED,
    summary: 'Read events, oldest first',
    description: 'A reader that follows `nextCursor` sees each event once and misses none.',
    returns: EventPage,
  })
  list(@Query() query: EventQuery): Promise<EventPage> {
    return this.events.list(query);
  }

  @ApiHeader({ name: 'Last-Event-ID', description: 'Resumes after this event.' })
  @Route.Get('stream', {
    ...FEED,
    summary: 'Follow events as server-sent events',
    description:
      'Starts now, unless `Last-Event-ID` or `after` says otherwise. It does not end, so Swagger UI cannot show it.',
    produces: ['text/event-stream'],
    streams: true,
  })
  async stream(@Query() query: EventStreamQuery, @Res() response: Response): Promise<void> {
    const { after = 'now' } = await parseDto(
      EventStreamQuery,
      { after: response.req.get('last-event-id') || query.after },
      'query',
    );
    const batches = this.events.follow(await this.events.positionOf(after), () =>
      this.authentication.identify(response.req),
    );
    return this.streams.send(response, batches);
  }
}
