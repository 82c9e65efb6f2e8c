import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import { tableOf } from '../../platform/database/sql.js';
import type { Message } from './webhook-sender.js';
import {
  type DeliveryAttemptDto,
  DeliveryDto,
  type DeliveryPage,
  type DeliveryQuery,
  type DeliveryStatus,
} from './webhook.dto.js';
import { WebhookDelivery } from './webhook.entity.js';

const KEPT_ATTEMPTS = 50;

export type NewDelivery = Pick<WebhookDelivery, 'eventId' | 'eventType' | 'messageId' | 'body'>;

@Injectable()
export class DeliveriesRepository extends RecordRepository<WebhookDelivery, DeliveryDto> {
  constructor(@InjectRepository(WebhookDelivery) repository: Repository<WebhookDelivery>) {
    super(repository, DeliveryDto, 'delivery');
  }

  listOfWebhook(webhookId: number, query: DeliveryQuery): Promise<DeliveryPage> {
    return this.page(query, { webhookId, status: query.status });
  }

  insertFor(webhookId: number, deliveries: NewDelivery[], isParked: boolean): Promise<{ deliveryId: number }[]> {
    const rows = tableOf('delivery', deliveries, {
      eventId: 'bigint',
      eventType: 'text',
      messageId: 'text',
      body: 'text',
    });
    return this.database.write(sql`
      INSERT INTO webhook_deliveries (webhook_id, event_id, event_type, message_id, body, status, attempts, is_parked)
      SELECT ${webhookId}, delivery.*, 'pending', '[]', ${isParked} FROM ${rows} RETURNING id AS "deliveryId"`);
  }

  /** Takes the oldest parked deliveries, for which the caller must enqueue jobs. */
  unpark(webhookId: number, limit: number): Promise<{ deliveryId: number }[]> {
    return this.database.write(sql`
      UPDATE webhook_deliveries SET is_parked = false WHERE id IN (
        SELECT id FROM webhook_deliveries WHERE webhook_id = ${webhookId} AND is_parked
        ORDER BY id LIMIT ${limit} FOR UPDATE SKIP LOCKED)
      RETURNING id AS "deliveryId"`);
  }

  /** What to send, unless it has been delivered or its webhook has been deleted. */
  async findPending(id: number): Promise<(Message & { isActive: boolean }) | undefined> {
    const [message] = await this.database.read<Message & { isActive: boolean }>(sql`
      SELECT url, is_active AS "isActive", coalesce(message_id, 'evt_' || event_id) AS id, body,
        CASE WHEN previous_secret_expires_at > now() THEN ARRAY[secret, previous_secret] ELSE ARRAY[secret] END AS secrets
      FROM webhook_deliveries delivery JOIN webhooks ON webhooks.id = webhook_id
      WHERE delivery.id = ${id} AND status <> 'delivered'`);
    return message;
  }

  async logAttempt(id: number, attempt: DeliveryAttemptDto, status: DeliveryStatus): Promise<void> {
    const { attempts } = await this.lock(id);
    await this.update(id, { status, attempts: [...attempts, attempt].slice(-KEPT_ATTEMPTS) });
  }

  /** Fails the deliveries that have waited this long for a paused webhook. Answers how many, for each webhook. */
  failPaused(days: number, attempt: DeliveryAttemptDto, limit: number): Promise<{ id: number; count: number }[]> {
    return this.database.write(sql`
      WITH failed AS (
        UPDATE webhook_deliveries
        SET status = 'failed', is_parked = false, attempts = (attempts::jsonb || ${JSON.stringify(attempt)}::jsonb)::json
        WHERE id IN (
          SELECT id FROM webhook_deliveries WHERE is_parked AND created_at < now() - make_interval(days => ${days})
            AND webhook_id IN (SELECT id FROM webhooks WHERE NOT is_active) LIMIT ${limit} FOR UPDATE)
        RETURNING webhook_id)
      SELECT webhook_id AS id, count(*) FROM failed GROUP BY 1`);
  }

  /** Deletes deliveries that are not pending, and whose last attempt is this old. */
  async deleteFinished(days: number, limit: number): Promise<number> {
    const cutOff = sql`now() - make_interval(days => ${days})`;
    const deleted = await this.database.write(sql`
      DELETE FROM webhook_deliveries WHERE id IN (
        SELECT id FROM webhook_deliveries
        WHERE created_at < ${cutOff} AND status <> 'pending' AND (attempts -> -1 ->> 'at')::timestamptz < ${cutOff}
        LIMIT ${limit})
      RETURNING 1`);
    return deleted.length;
  }
}
