import { hash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Conflict, InvalidInput } from '../../platform/failures.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { RequestContext } from '../../platform/request-context.js';
import { EventRelay } from '../events/event-relay.service.js';
import { consumerOf, queueNameOf } from './deliveries.service.js';
import { hasPrivateAddress, PRIVATE_TARGET } from './public-address.js';
import type {
  CreateWebhookDto,
  PatchWebhookDto,
  WebhookDto,
  WebhookPage,
  WebhookWithSecretDto,
} from './webhook.dto.js';
import { WebhooksRepository } from './webhooks.repository.js';

const MAX_WEBHOOKS = 100;

const newSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`;

/** The rest of a URL may hold a token. Its hash shows that it has changed. */
function forHistory({ url, events, isActive }: WebhookDto): object {
  return { url: `${new URL(url).origin}/… (${hash('sha256', url).slice(0, 4)})`, events, isActive };
}

@Injectable()
export class WebhooksService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly settings: Settings,
    private readonly jobs: Jobs,
    private readonly relay: EventRelay,
    private readonly webhooks: WebhooksRepository,
  ) {}

  list(query: PageQuery): Promise<WebhookPage> {
    return this.webhooks.list(query);
  }

  get(id: number): Promise<WebhookDto> {
    return this.webhooks.get(id);
  }

  create(input: CreateWebhookDto): Promise<WebhookWithSecretDto> {
    this.assertAllowed(input.url);
    return this.database.transaction(async () => {
      const lane = await this.webhooks.lockFreeLane(MAX_WEBHOOKS);
      if (!lane) throw new Conflict('too_many_webhooks', `A store may have ${MAX_WEBHOOKS} webhooks.`);
      await this.jobs.createQueue(queueNameOf(lane));
      const secret = newSecret();
      const webhook = await this.webhooks.insert({ isActive: true, ...input, lane, secret });
      await this.relay.subscribe(consumerOf(webhook.id), { keepsEvents: true });
      this.changes.record('webhook.created', { id: webhook.id }, { after: forHistory(webhook) });
      return { ...webhook, secret };
    });
  }

  patch(id: number, input: PatchWebhookDto): Promise<void> {
    if (input.url) this.assertAllowed(input.url);
    return this.database.transaction(async () => {
      const webhook = this.context.checkIfMatch(await this.webhooks.lock(id));
      await this.webhooks.update(id, input);
      this.changes.record(
        'webhook.updated',
        { id },
        { before: forHistory(webhook), after: forHistory({ ...webhook, ...input }) },
      );
    });
  }

  rotateSecret(id: number): Promise<WebhookWithSecretDto> {
    return this.database.transaction(async () => {
      this.context.checkIfMatch(await this.webhooks.lock(id));
      const secret = newSecret();
      await this.webhooks.rotateSecret(id, secret);
      this.changes.note('webhook', id, 'secret_rotated');
      this.changes.record('webhook.updated', { id });
      return { ...(await this.webhooks.get(id)), secret };
    });
  }

  delete(id: number): Promise<void> {
    return this.database.transaction(async () => {
      const webhook = this.context.checkIfMatch(await this.webhooks.lock(id));
      await this.relay.unsubscribe(consumerOf(id));
      await this.jobs.purge(queueNameOf(await this.webhooks.laneOf(id)));
      await this.webhooks.delete(id);
      this.changes.record('webhook.deleted', { id }, { before: forHistory(webhook) });
    });
  }

  /** Refuses a private URL early, to be helpful. The real check is on the address that each delivery connects to. */
  private assertAllowed(url: string): void {
    const isLocalName = /(^|\.)localhost\.?$/.test(new URL(url).hostname);
    if (!this.settings.webhookAllowPrivate && (isLocalName || hasPrivateAddress(url))) {
      throw InvalidInput.of('url', PRIVATE_TARGET);
    }
  }
}
