import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module.js';
import { EventStreams } from '../platform/http/event-streams.js';
import { EventRelay } from './event-relay.service.js';
import { EventsController } from './events.controller.js';
import { EventsRepository } from './events.repository.js';
import { EventsService } from './events.service.js';

@Module({
  imports: [AccessModule],
  controllers: [EventsController],
  providers: [EventsService, EventRelay, EventStreams, EventsRepository],
  exports: [EventRelay],
})
export class EventsModule {}
