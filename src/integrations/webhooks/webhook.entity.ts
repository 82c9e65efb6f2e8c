import { Column, Entity, Index } from 'typeorm';
import {
  CreatedAtColumn,
  IdColumn,
  ReferenceColumn,
  TextColumn,
  TimeColumn,
  UpdatedAtColumn,
} from '../../platform/database/columns.js';
import type { DeliveryAttemptDto, DeliveryStatus } from './webhook.dto.js';

@Entity('webhooks')
@Index('webhooks_lane_key', ['lane'], { unique: true })
export class Webhook {
  @IdColumn() id!: number;
  @TextColumn() url!: string;
  @Column('json') events!: string[];
  @Column('boolean') isActive!: boolean;
  /** Names its job queue. A queue is a table, so lanes are used again rather than dropped. */
  @Column('smallint') lane!: number;
  @TextColumn() secret!: string;
  @TextColumn({ nullable: true }) previousSecret!: string | null;
  @TimeColumn({ nullable: true }) previousSecretExpiresAt!: Date | null;
  @CreatedAtColumn() createdAt!: Date;
  @UpdatedAtColumn() updatedAt!: Date;
}

@Entity('webhook_deliveries')
@Index('webhook_deliveries_webhook_idx', ['webhookId', 'id'])
@Index('webhook_deliveries_created_at_idx', ['createdAt'])
@Index('webhook_deliveries_parked_idx', ['webhookId', 'id'], { where: 'is_parked' })
export class WebhookDelivery {
  @IdColumn() id!: number;
  @ReferenceColumn('webhooks', { cascades: true }) webhookId!: number;
  @Column('bigint') eventId!: number;
  @TextColumn() eventType!: string;
  /** The `webhook-id` header. Deliveries that the first release made have none, and go on as `evt_<eventId>`. */
  @TextColumn({ nullable: true }) messageId!: string | null;
  /** Kept as text, so that every attempt sends the very same bytes. */
  @TextColumn() body!: string;
  @TextColumn() status!: DeliveryStatus;
  /** It waits for a paused webhook, without a job: pg-boss reads all its jobs every few seconds. */
  @Column('boolean', { default: false }) isParked!: boolean;
  @Column('json') attempts!: DeliveryAttemptDto[];
  @CreatedAtColumn() createdAt!: Date;
}
