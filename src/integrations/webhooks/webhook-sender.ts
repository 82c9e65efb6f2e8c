import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Webhook as Signer } from 'standardwebhooks';
import { Agent, type Dispatcher, request } from 'undici';
import { Settings } from '../../platform/config/settings.js';
import { withDeadline } from '../../platform/deadline.js';
import { messageOf } from '../../platform/failures.js';
import { VERSION } from '../../platform/installation.js';
import { secondsOfRetryAfter } from '../../platform/retry-after.js';
import { hasPrivateAddress, lookUpPublicOnly, PRIVATE_TARGET } from './public-address.js';
import type { DeliveryAttemptDto } from './webhook.dto.js';

export const SEND_TIMEOUT_SECONDS = 10;
const MAX_RETRY_AFTER_SECONDS = 24 * 3600;

export interface Message {
  url: string;
  id: string;
  body: string;
  /** There are two secrets for a day after a rotation. */
  secrets: string[];
}

export interface Sent {
  attempt: DeliveryAttemptDto;
  /** What the receiver asked for with `Retry-After`, or 0. */
  retryAfterSeconds: number;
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

  async send(message: Message, parent: AbortSignal): Promise<Sent> {
    const at = new Date();
    const attemptOf = (responseStatus: number | null, error: string | null): DeliveryAttemptDto => ({
      at,
      durationMs: Math.max(0, Date.now() - at.getTime()),
      responseStatus,
      error,
    });
    const reason = (): Error => new Error(`No answer within ${SEND_TIMEOUT_SECONDS} seconds`);
    try {
      const { statusCode, headers } = await withDeadline(
        { ms: SEND_TIMEOUT_SECONDS * 1000, parent, reason },
        (signal) => this.post(message, at, signal),
      );
      return {
        attempt: attemptOf(statusCode, statusCode >= 200 && statusCode < 300 ? null : `The answer was ${statusCode}`),
        retryAfterSeconds: Math.min(secondsOfRetryAfter(headers['retry-after']), MAX_RETRY_AFTER_SECONDS),
      };
    } catch (error) {
      return { attempt: attemptOf(null, messageOf(error).slice(0, 500) || 'The request failed'), retryAfterSeconds: 0 };
    }
  }

  private async post(
    { url, id, body, secrets }: Message,
    at: Date,
    signal: AbortSignal,
  ): Promise<Dispatcher.ResponseData> {
    if (!this.settings.webhookAllowPrivate && hasPrivateAddress(url)) throw new Error(`The target ${PRIVATE_TARGET}`);
    const headers = {
      'content-type': 'application/json',
      'user-agent': `InvenTrack/${VERSION}`,
      'webhook-id': id,
      'webhook-timestamp': `${Math.floor(at.getTime() / 1000)}`,
      'webhook-signature': secrets.map((secret) => new Signer(secret).sign(id, at, body)).join(' '),
    };
    const response = await request(url, { method: 'POST', headers, body, signal, dispatcher: this.agent });
    // Only the status matters. The body is drained so that the connection can be used again.
    await response.body.dump({ limit: 65_536, signal: AbortSignal.timeout(1_000) }).catch(() => undefined);
    return response;
  }
}
