import { PageOf, PageQuery } from '../../platform/paging/page.dto.js';
import { Choice, Flag, Id, Integer, List, Rule, Text, TextList, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';
import { typesMatching } from '../events/event-types.js';

const STATUSES = ['pending', 'delivered', 'failed'] as const;
export type DeliveryStatus = (typeof STATUSES)[number];

const IsHttpUrl = Rule('url', (text: string) => {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'https:' && url?.protocol !== 'http:') return 'must be an http or https URL';
  return url.username || url.password ? 'must not hold a user name or password' : undefined;
});

const findUnknownType = (pattern: string): string | undefined =>
  typesMatching([pattern]).length > 0 ? undefined : `is no event type: ${pattern}`;

export class WebhookDto {
  @Id() id!: number;
  @Text({ max: 2000, rules: [IsHttpUrl], example: 'https://shop.example/hooks' }) url!: string;
  @TextList({ min: 1, max: 100, findFault: findUnknownType, description: 'Types, or patterns: `order.*` and `*`.' })
  events!: string[];
  @Flag({ description: 'While it is false, deliveries wait, for up to 365 days.' }) isActive!: boolean;
  @Time() createdAt!: Date;
  @Time() updatedAt!: Date;
}

export class WebhookWithSecretDto extends WebhookDto {
  @Text({ description: 'For a Standard Webhooks library. Shown only this once.' }) secret!: string;
}

export class WebhookPage extends PageOf(WebhookDto) {}

export class CreateWebhookDto extends InputOf(WebhookDto, { required: ['url', 'events'], optional: ['isActive'] }) {}

export class PatchWebhookDto extends InputOf(WebhookDto, { optional: ['url', 'events', 'isActive'] }) {}

export class DeliveryAttemptDto {
  @Time() at!: Date;
  @Integer() durationMs!: number;
  @Integer({ nullable: true }) responseStatus!: number | null;
  @Text({ nullable: true, max: 500 }) error!: string | null;
}

export class DeliveryDto {
  @Id() id!: number;
  @Id() webhookId!: number;
  @Id() eventId!: number;
  @Text() eventType!: string;
  @Choice(STATUSES, { description: '`failed` once all retries are used up.' }) status!: DeliveryStatus;
  @List(DeliveryAttemptDto, { description: 'The last 50.' }) attempts!: DeliveryAttemptDto[];
  @Time() createdAt!: Date;
}

export class DeliveryPage extends PageOf(DeliveryDto) {}

export class DeliveryQuery extends PageQuery {
  @Choice(STATUSES, { optional: true }) status?: DeliveryStatus;
}
