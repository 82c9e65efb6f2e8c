import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import type { EventDto } from '../events/event.dto.js';
import { filter, tableOf } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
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

@Injectable()
export class DeliveriesRepository extends TableRepository<WebhookDelivery, DeliveryDto> {
  protected readonly noun = 'delivery';
  protected readonly entity = WebhookDelivery;
  protected readonly view = new View(DeliveryDto, 'webhook_deliveries');

  listOfWebhook(webhookId: number, query: DeliveryQuery): Promise<DeliveryPage> {
    return this.page(query, filter('webhook_id', '=', webhookId), filter('status', '=', query.status));
  }

  getOfWebhook(webhookId: number, id: number): Promise<DeliveryDto> {
    return this.get(id, filter('webhook_id', '=', webhookId));
  }

  insertFor(webhookId: number, events: EventDto[]): Promise<{ deliveryId: number }[]> {
    const rows = events.map((event) => ({ id: event.id, type: event.type, body: JSON.stringify(event) }));
    return this.database.write(sql`
      INSERT INTO webhook_deliveries (webhook_id, event_id, event_type, body, status, attempts)
      SELECT ${webhookId}, event.*, 'pending', '[]' FROM ${tableOf('event', rows, { id: 'bigint', type: 'text', body: 'text' })}
      RETURNING id AS "deliveryId"`);
  }

  /** What to send, unless it has been delivered or its webhook has been deleted. */
  async findPending(id: number): Promise<Message | undefined> {
    const [message] = await this.database.read<Message>(sql`
      SELECT url, event_id AS "eventId", body,
        CASE WHEN previous_secret_expires_at > now() THEN ARRAY[secret, previous_secret] ELSE ARRAY[secret] END AS secrets
      FROM webhook_deliveries delivery JOIN webhooks ON webhooks.id = webhook_id
      WHERE delivery.id = ${id} AND status <> 'delivered'`);
    return message;
  }

  async logAttempt(id: number, attempt: DeliveryAttemptDto, status: DeliveryStatus): Promise<void> {
    const { attempts } = await this.lock(id);
    await this.update(id, { status, attempts: [...attempts, attempt].slice(-KEPT_ATTEMPTS) });
  }

  async deleteOlderThan(days: number, limit: number): Promise<number> {
    const deleted = await this.database.write(sql`
      DELETE FROM webhook_deliveries WHERE id IN
        (SELECT id FROM webhook_deliveries WHERE created_at < now() - make_interval(days => ${days}) LIMIT ${limit})
      RETURNING 1`);
    return deleted.length;
  }
}
