import { Injectable } from '@nestjs/common';
import { EventRelay, RELAY_PAUSE_MS } from '../events/event-relay.service.js';
import { RETENTION_DAYS } from '../events/events.service.js';
import { typesMatching } from '../platform/changes/event-types.js';
import { Database } from '../platform/database/database.js';
import { CLEAN_UP_BATCH, CleanUp } from '../platform/jobs/clean-up.js';
import { Jobs } from '../platform/jobs/jobs.js';
import { type Attempt, type Queue, RETRY_FOR_A_DAY } from '../platform/jobs/queue.js';
import { DeliveriesRepository } from './deliveries.repository.js';
import { SEND_TIMEOUT_SECONDS, WebhookSender } from './webhook-sender.js';
import type { DeliveryDto, DeliveryPage, DeliveryQuery } from './webhook.dto.js';
import { WebhooksRepository } from './webhooks.repository.js';

export const consumerOf = (webhookId: number): string => `webhook:${webhookId}`;
export const queueNameOf = (lane: number): string => `webhooks-${lane}`;

/** Turns events into deliveries, and deliveries into requests. Each webhook has its own queue, so none delays another. */
@Injectable()
export class DeliveriesService {
  constructor(
    private readonly database: Database,
    private readonly jobs: Jobs,
    private readonly relay: EventRelay,
    private readonly sender: WebhookSender,
    private readonly webhooks: WebhooksRepository,
    private readonly deliveries: DeliveriesRepository,
    cleanUp: CleanUp,
  ) {
    jobs.repeat(DeliveriesService.name, RELAY_PAUSE_MS, () => this.relayEvents());
    cleanUp.add(() => deliveries.deleteOlderThan(RETENTION_DAYS, CLEAN_UP_BATCH));
  }

  async list(webhookId: number, query: DeliveryQuery): Promise<DeliveryPage> {
    await this.webhooks.get(webhookId);
    return this.deliveries.listOfWebhook(webhookId, query);
  }

  resend(webhookId: number, deliveryId: number): Promise<DeliveryDto> {
    return this.database.transaction(async () => {
      await this.webhooks.lock(webhookId);
      const delivery = await this.deliveries.getOfWebhook(webhookId, deliveryId);
      await this.deliveries.update(deliveryId, { status: 'pending' });
      await this.jobs.enqueue(this.queueOf(await this.webhooks.laneOf(webhookId)), [{ deliveryId }]);
      return { ...delivery, status: 'pending' };
    });
  }

  /** One batch for each webhook in turn, so that one with a long backlog does not keep the others waiting. */
  private async relayEvents(): Promise<boolean> {
    let hasMore = false;
    for (const { id, lane, events, isActive } of await this.webhooks.listSubscriptions()) {
      const queue = this.queueOf(lane);
      this.jobs.work(queue);
      if (!isActive) continue;
      const isBehind = await this.relay.pass(consumerOf(id), typesMatching(events), async (batch) =>
        this.jobs.enqueue(queue, await this.deliveries.insertFor(id, batch)),
      );
      hasMore ||= isBehind;
    }
    return hasMore;
  }

  private queueOf(lane: number): Queue<{ deliveryId: number }> {
    return {
      name: queueNameOf(lane),
      concurrency: 8,
      retry: RETRY_FOR_A_DAY,
      expireInSeconds: SEND_TIMEOUT_SECONDS + 5,
      handle: ({ deliveryId }, attempt) => this.deliver(deliveryId, attempt),
    };
  }

  private async deliver(id: number, { isLast, signal }: Attempt): Promise<void> {
    const message = await this.deliveries.findPending(id);
    if (!message) return;
    const attempt = await this.sender.send(message, signal);
    const status = attempt.error === null ? 'delivered' : isLast ? 'failed' : 'pending';
    await this.database.transaction(() => this.deliveries.logAttempt(id, attempt, status));
    if (attempt.error !== null) throw new Error(attempt.error);
  }
}
