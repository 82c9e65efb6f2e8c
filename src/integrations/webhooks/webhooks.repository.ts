import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import sql from 'sql-template-tag';
import { Repository } from 'typeorm';
import { RecordRepository } from '../../platform/database/record.repository.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { WebhookDto, type WebhookPage } from './webhook.dto.js';
import { Webhook } from './webhook.entity.js';

export type Subscription = Pick<Webhook, 'id' | 'lane' | 'events' | 'isActive'> & { hasParked: boolean };

@Injectable()
export class WebhooksRepository extends RecordRepository<Webhook, WebhookDto> {
  constructor(@InjectRepository(Webhook) repository: Repository<Webhook>) {
    super(repository, WebhookDto, 'webhook');
  }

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
    return (await this.repository.findOneByOrFail({ id })).lane;
  }

  async lockFreeLane(lanes: number): Promise<number | undefined> {
    await this.database.lock('lanes');
    const taken = new Set((await this.repository.find({ select: { lane: true } })).map(({ lane }) => lane));
    return Array.from({ length: lanes }, (_, index) => index + 1).find((lane) => !taken.has(lane));
  }

  async rotateSecret(id: number, secret: string): Promise<void> {
    await this.repository.update(id, {
      secret,
      previousSecret: () => '"secret"',
      previousSecretExpiresAt: () => `now() + interval '24 hours'`,
    });
  }
}
