import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import type { PageQuery } from '../platform/paging/page.dto.js';
import { WebhookDto, type WebhookPage } from './webhook.dto.js';
import { Webhook } from './webhook.entity.js';

export type Subscription = Pick<Webhook, 'id' | 'lane' | 'events' | 'isActive'> & { hasParked: boolean };

@Injectable()
export class WebhooksRepository extends TableRepository<Webhook, WebhookDto> {
  protected readonly noun = 'webhook';
  protected readonly entity = Webhook;
  protected readonly view = new View(WebhookDto, 'webhooks');

  list(query: PageQuery): Promise<WebhookPage> {
    return this.page(query);
  }

  listSubscriptions(): Promise<Subscription[]> {
    return this.database.read(sql`
      SELECT id, lane, events, is_active AS "isActive",
        (SELECT id FROM webhook_deliveries WHERE webhook_id = webhooks.id AND is_parked ORDER BY id LIMIT 1)
          IS NOT NULL AS "hasParked"
      FROM webhooks`);
  }

  async laneOf(id: number): Promise<number> {
    return (await this.database.reader.findOneByOrFail(Webhook, { id })).lane;
  }

  async lockFreeLane(lanes: number): Promise<number | undefined> {
    await this.database.lock('lanes');
    const [free] = await this.database.write<{ lane: number }>(sql`
      SELECT lane FROM generate_series(1, ${lanes}::int) lane EXCEPT SELECT lane FROM webhooks ORDER BY 1 LIMIT 1`);
    return free?.lane;
  }

  async rotateSecret(id: number, secret: string): Promise<void> {
    await this.database.write(sql`
      UPDATE webhooks SET secret = ${secret}, previous_secret = secret,
        previous_secret_expires_at = now() + interval '24 hours', updated_at = now()
      WHERE id = ${id}`);
  }
}
