import { setTimeout as sleep } from 'node:timers/promises';
import { Agent, request } from 'undici';
import type { Settings } from '../../platform/config/settings.js';
import { withDeadline } from '../../platform/deadline.js';
import { Failure, messageOf } from '../../platform/failures.js';
import { readError, readOffers, shipmentRequest } from './easypost-format.js';
import type { Offers, Parcel, ShippingProvider } from './shipping-provider.js';

const DEADLINE_MS = 8_000;
const MAX_ATTEMPTS = 3;
const FIRST_PAUSE_MS = 200;
const MAX_PAUSE_MS = 4_000;
const MAX_RESPONSE_BYTES = 2 * 1024 * 1024;

/** `status` is 0 when no answer came. */
interface Answer {
  status: number;
  body: unknown;
  retryAfterMs: number;
  problem: string;
}

const tooLate = (): Failure =>
  new Failure(
    'upstream_timeout',
    'shipping_provider_timeout',
    `EasyPost did not answer within ${DEADLINE_MS / 1000} seconds.`,
  );

export class EasyPost implements ShippingProvider {
  private readonly agent = new Agent({ maxResponseSize: MAX_RESPONSE_BYTES });

  constructor(private readonly account: NonNullable<Settings['easyPost']>) {}

  quote({ from, to, weightGrams }: Parcel, parent?: AbortSignal): Promise<Offers> {
    if (!from.address) {
      throw new Failure('unprocessable', 'missing_address', `Location ${from.locationId} has no address to ship from.`);
    }
    const body = JSON.stringify(shipmentRequest(from.address, to, weightGrams));
    return withDeadline({ ms: DEADLINE_MS, parent, reason: tooLate }, (signal) => this.askWithRetries(body, signal));
  }

  private async askWithRetries(body: string, signal: AbortSignal): Promise<Offers> {
    for (let attempt = 1; ; attempt++) {
      const answer = await this.ask(body, signal);
      const offers = answer.status < 300 && readOffers(answer.body);
      if (offers) return offers;

      const pauseMs = answer.retryAfterMs || FIRST_PAUSE_MS * 2 ** (attempt - 1) * (1 + Math.random());
      const isPassing = answer.status === 0 || answer.status === 429 || answer.status >= 500;
      if (!isPassing || attempt === MAX_ATTEMPTS || pauseMs > MAX_PAUSE_MS) throw this.failureOf(answer);
      await sleep(pauseMs, undefined, { signal });
    }
  }

  private failureOf({ problem, body }: Answer): Failure {
    const withoutKey = (text: string): string => text.replaceAll(this.account.apiKey, '…');
    const { text, errors } = readError(body);
    const detail = withoutKey(`EasyPost gave no rates: ${problem} ${text}`.trim());
    const shown = errors.map(({ field, message }) => ({ field: withoutKey(field), message: withoutKey(message) }));
    return new Failure(
      'upstream_failed',
      'shipping_provider_failed',
      detail,
      shown.length > 0 ? { errors: shown } : {},
    );
  }

  private async ask(body: string, signal: AbortSignal): Promise<Answer> {
    const { baseUrl, apiKey } = this.account;
    const headers = { authorization: `Bearer ${apiKey}`, 'content-type': 'application/json' };
    try {
      const response = await request(`${baseUrl}/v2/shipments`, {
        method: 'POST',
        headers,
        body,
        signal,
        dispatcher: this.agent,
      });
      return {
        status: response.statusCode,
        body: await response.body.json().catch(() => undefined),
        retryAfterMs: Number(response.headers['retry-after']) * 1000,
        problem: `it answered ${response.statusCode}.`,
      };
    } catch (error) {
      return { status: 0, body: undefined, retryAfterMs: 0, problem: `${messageOf(error)}.` };
    }
  }
}
