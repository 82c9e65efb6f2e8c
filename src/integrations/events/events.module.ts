import { Module } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { AccessModule } from '../../access/access.module.js';
import { EventCounter } from '../../platform/changes/change-set.entity.js';
import { EventConsumer } from './event-consumer.entity.js';
import { EventRelay } from './event-relay.service.js';
import { EventStreams } from './event-streams.js';
import { EventsController } from './events.controller.js';
import { EventsRepository } from './events.repository.js';
import { EventsService } from './events.service.js';

@Module({
  imports: [TypeOrmModule.forFeature([EventConsumer, EventCounter]), AccessModule],
  controllers: [EventsController],
  providers: [EventsService, EventRelay, EventStreams, EventsRepository],
  exports: [EventRelay],
})
export class EventsModule {}
