import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { Database } from '../../platform/database/database.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { type Attempt, type Queue, RETRY_FOR_A_DAY, RetryLater } from '../../platform/jobs/queue.js';
import { EventRelay, RELAY_PAUSE_MS, type StoredEvent } from '../events/event-relay.service.js';
import { typesMatching } from '../events/event-types.js';
import { DeliveriesRepository, type NewDelivery } from './deliveries.repository.js';
import { SEND_TIMEOUT_SECONDS, WebhookSender } from './webhook-sender.js';
import type { DeliveryDto, DeliveryPage, DeliveryQuery } from './webhook.dto.js';
import { type Subscription, WebhooksRepository } from './webhooks.repository.js';

const RECHECK_MS = 2_000;
const RESUME_BATCH = 500;

interface DeliveryJob {
  deliveryId: number;
  /** Set for a resend, which is tried once even if the webhook is paused. */
  isResend?: boolean;
}

export const consumerOf = (webhookId: number): string => `webhook:${webhookId}`;
export const queueNameOf = (lane: number): string => `webhooks-${lane}`;

function deliveryOf({ fingerprint, ...event }: StoredEvent): NewDelivery {
  const messageId = `evt_${hash('sha256', fingerprint).slice(0, 32)}`;
  return { eventId: event.id, eventType: event.type, messageId, body: JSON.stringify(event) };
}

/** Turns events into deliveries, and deliveries into requests. Each webhook has its own queue, so none delays another. */
@Injectable()
export class DeliveriesService {
  /** Spares an idle server reading the webhooks five times a second. */
  private caughtUp?: { eventId: number; at: number };

  constructor(
    private readonly database: Database,
    private readonly jobs: Jobs,
    private readonly relay: EventRelay,
    private readonly sender: WebhookSender,
    private readonly webhooks: WebhooksRepository,
    private readonly deliveries: DeliveriesRepository,
  ) {
    jobs.repeat(DeliveriesService.name, RELAY_PAUSE_MS, () => this.relayEvents());
  }

  async list(webhookId: number, query: DeliveryQuery): Promise<DeliveryPage> {
    await this.webhooks.get(webhookId);
    return this.deliveries.listOfWebhook(webhookId, query);
  }

  resend(webhookId: number, deliveryId: number): Promise<DeliveryDto> {
    return this.database.transaction(async () => {
      await this.webhooks.lock(webhookId);
      const delivery = await this.deliveries.get(deliveryId, { webhookId });
      await this.deliveries.update(deliveryId, { status: 'pending', isParked: false });
      await this.jobs.enqueue(this.queueOf(await this.webhooks.laneOf(webhookId)), [{ deliveryId, isResend: true }]);
      return { ...delivery, status: 'pending' };
    });
  }

  /** One batch for each webhook in turn, so that one with a long backlog does not keep the others waiting. */
  private async relayEvents(): Promise<boolean> {
    const { newestEventId } = this.relay;
    if (newestEventId === this.caughtUp?.eventId && performance.now() - this.caughtUp.at < RECHECK_MS) return false;
    let hasMore = false;
    for (const subscription of await this.webhooks.listSubscriptions()) {
      if (await this.relayTo(subscription)) hasMore = true;
    }
    this.caughtUp = hasMore ? undefined : { eventId: newestEventId, at: performance.now() };
    return hasMore;
  }

  /** A paused webhook gets its deliveries too, since the events will not be kept. They get their jobs when it resumes. */
  private async relayTo({ id, lane, events, isActive, hasParked }: Subscription): Promise<boolean> {
    const queue = this.queueOf(lane);
    this.jobs.work(queue);
    if (isActive && hasParked) {
      return this.database.transaction(async () => {
        const resumed = await this.deliveries.unpark(id, RESUME_BATCH);
        await this.jobs.enqueue(queue, resumed);
        return resumed.length > 0;
      });
    }
    return this.relay.pass(consumerOf(id), typesMatching(events), async (batch) => {
      const stored = await this.deliveries.insertFor(id, batch.map(deliveryOf), !isActive);
      if (isActive) await this.jobs.enqueue(queue, stored);
    });
  }

  private queueOf(lane: number): Queue<DeliveryJob> {
    return {
      name: queueNameOf(lane),
      concurrency: 8,
      retry: RETRY_FOR_A_DAY,
      expireInSeconds: SEND_TIMEOUT_SECONDS + 5,
      handle: (job, attempt) => this.deliver(job, attempt),
    };
  }

  private async deliver(
    { deliveryId: id, isResend }: DeliveryJob,
    { isFirst, isLast, signal }: Attempt,
  ): Promise<void> {
    const message = await this.deliveries.findPending(id);
    if (!message) return;
    if (!message.isActive && !(isResend && isFirst)) {
      return this.database.transaction(() => this.deliveries.update(id, { isParked: true }));
    }
    const { attempt, retryAfterSeconds: afterSeconds } = await this.sender.send(message, signal);
    const status = attempt.error === null ? 'delivered' : isLast ? 'failed' : 'pending';
    await this.database.transaction(() => this.deliveries.logAttempt(id, attempt, status));
    if (attempt.error === null) return;
    throw afterSeconds > 0 ? new RetryLater(attempt.error, { afterSeconds }) : new Error(attempt.error);
  }
}
