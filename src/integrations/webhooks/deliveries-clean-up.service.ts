import { Injectable, Logger } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { CLEAN_UP_BATCH, CleanUp } from '../../platform/jobs/clean-up.js';
import { RETENTION_DAYS } from '../events/events.service.js';
import { DeliveriesRepository } from './deliveries.repository.js';

const MAX_PAUSE_DAYS = 365;

/** Bounds the log of deliveries, and what waits for a paused webhook. */
@Injectable()
export class DeliveriesCleanUpService {
  private readonly logger = new Logger(DeliveriesCleanUpService.name);

  constructor(
    private readonly changes: ChangeLog,
    private readonly deliveries: DeliveriesRepository,
    cleanUp: CleanUp,
  ) {
    cleanUp.add(() => this.failOverdue());
    cleanUp.add(() => deliveries.deleteFinished(RETENTION_DAYS, CLEAN_UP_BATCH));
  }

  private async failOverdue(): Promise<number> {
    const error = `Not sent: the webhook was still paused after ${MAX_PAUSE_DAYS} days`;
    const attempt = { at: new Date(), durationMs: 0, responseStatus: null, error };
    const counts = await this.deliveries.failPaused(MAX_PAUSE_DAYS, attempt, CLEAN_UP_BATCH);
    for (const { id, count } of counts) {
      this.changes.record('webhook.deliveries_expired', { id, count });
      this.logger.warn(`${count} deliveries to webhook ${id} have failed. ${error}.`);
    }
    return counts.length;
  }
}
