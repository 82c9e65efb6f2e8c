import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Webhook as Signer } from 'standardwebhooks';
import { Agent, request } from 'undici';
import { Settings } from '../platform/config/settings.js';
import { withDeadline } from '../platform/deadline.js';
import { messageOf } from '../platform/failures.js';
import { VERSION } from '../platform/installation.js';
import { hasPrivateAddress, lookUpPublicOnly, PRIVATE_TARGET } from './public-address.js';
import type { DeliveryAttemptDto } from './webhook.dto.js';

export const SEND_TIMEOUT_SECONDS = 10;

export interface Message {
  url: string;
  eventId: number;
  body: string;
  /** Two for a day after a rotation. */
  secrets: string[];
}

/** Makes one attempt at one delivery, signed as Standard Webhooks. Redirects are not followed. */
@Injectable()
export class WebhookSender implements OnApplicationShutdown {
  private readonly agent: Agent;

  constructor(private readonly settings: Settings) {
    this.agent = new Agent({ connect: settings.webhookAllowPrivate ? {} : { lookup: lookUpPublicOnly } });
  }

  onApplicationShutdown(): Promise<void> {
    return this.agent.destroy();
  }

  async send(message: Message, parent: AbortSignal): Promise<DeliveryAttemptDto> {
    const at = new Date();
    const reason = (): Error => new Error(`No answer within ${SEND_TIMEOUT_SECONDS} seconds`);
    const outcome = await withDeadline({ ms: SEND_TIMEOUT_SECONDS * 1000, parent, reason }, (signal) =>
      this.post(message, at, signal),
    ).then(
      (status) => ({
        responseStatus: status,
        error: status >= 200 && status < 300 ? null : `The answer was ${status}`,
      }),
      (error: unknown) => ({ responseStatus: null, error: messageOf(error).slice(0, 500) || 'The request failed' }),
    );
    return { at, durationMs: Math.max(0, Date.now() - at.getTime()), ...outcome };
  }

  private async post({ url, eventId, body, secrets }: Message, at: Date, signal: AbortSignal): Promise<number> {
    if (!this.settings.webhookAllowPrivate && hasPrivateAddress(url)) throw new Error(`The target ${PRIVATE_TARGET}`);
    const id = `evt_${eventId}`;
    const headers = {
      'content-type': 'application/json',
      'user-agent': `InvenTrack/${VERSION}`,
      'webhook-id': id,
      'webhook-timestamp': `${Math.floor(at.getTime() / 1000)}`,
      'webhook-signature': secrets.map((secret) => new Signer(secret).sign(id, at, body)).join(' '),
    };
    const response = await request(url, { method: 'POST', headers, body, signal, dispatcher: this.agent });
    // The status is the answer. The body is drained only so that the connection can be used again.
    await response.body.dump({ limit: 65_536, signal: AbortSignal.timeout(1_000) }).catch(() => undefined);
    return response.statusCode;
  }
}
