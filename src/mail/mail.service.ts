import { randomUUID } from 'node:crypto';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { createTransport } from 'nodemailer';
import { CustomersService } from '../customers/customers.service.js';
import { EventRelay, RELAY_PAUSE_MS } from '../events/event-relay.service.js';
import type { EventDto } from '../events/event.dto.js';
import { OrdersService } from '../orders/orders.service.js';
import { Settings } from '../platform/config/settings.js';
import { withDeadline } from '../platform/deadline.js';
import { Jobs } from '../platform/jobs/jobs.js';
import { RETRY_FOR_A_DAY } from '../platform/jobs/queue.js';
import { type Letter, lowStockAlert, orderConfirmation } from './letters.js';

const CONSUMER = 'mail';
const SEND_TIMEOUT_MS = 30_000;
const SMTP_TIMEOUTS = { connectionTimeout: 10_000, greetingTimeout: 10_000, socketTimeout: 20_000 };
/** When mail is switched on again after a pause, what happened meanwhile is no news. */
const MAX_AGE_MS = 24 * 3_600_000;

/** The id is fixed with the job, so that a mail client can recognise a letter that was sent twice. */
type MailJob = { id: string } & ({ orderId: number } | { letter: Letter });

/** Order confirmations and low-stock alerts, when SMTP_URL is set. */
@Injectable()
export class MailService implements OnModuleInit {
  constructor(
    private readonly settings: Settings,
    private readonly jobs: Jobs,
    private readonly relay: EventRelay,
    private readonly orders: OrdersService,
    private readonly customers: CustomersService,
  ) {}

  async onModuleInit(): Promise<void> {
    if (!this.settings.mail) return;
    const { smtpUrl, from, lowStockTo } = this.settings.mail;
    const transport = createTransport({ url: smtpUrl, ...SMTP_TIMEOUTS });
    const queue = this.jobs.define<MailJob>({
      name: 'mail',
      concurrency: 4,
      retry: RETRY_FOR_A_DAY,
      expireInSeconds: SEND_TIMEOUT_MS / 1000 + 10,
      handle: async (job, { signal: parent }) => {
        const letter = 'letter' in job ? job.letter : await this.confirmationOf(job.orderId);
        if (!letter) return;
        const deadline = { ms: SEND_TIMEOUT_MS, parent, reason: () => new Error('The SMTP server took too long') };
        await withDeadline(deadline, () =>
          transport.sendMail({ ...letter, from, messageId: `<${job.id}@inventrack>` }),
        );
      },
    });
    await this.relay.subscribe(CONSUMER);
    this.jobs.repeat(MailService.name, RELAY_PAUSE_MS, () =>
      this.relay.pass(CONSUMER, ['order.created', 'order.confirmed', 'stock.low'], (events) =>
        this.jobs.enqueue(queue, jobsFor(events, lowStockTo)),
      ),
    );
  }

  private async confirmationOf(orderId: number): Promise<Letter | undefined> {
    const order = await this.orders.get(orderId);
    const customer = order.customerId ? await this.customers.get(order.customerId) : undefined;
    return customer?.email ? orderConfirmation(order, customer, customer.email, this.settings.currency) : undefined;
  }
}

function jobsFor(events: EventDto[], lowStockTo: string): MailJob[] {
  const recent = events.filter(({ createdAt }) => Date.now() - createdAt.getTime() < MAX_AGE_MS);
  const low = recent.filter(({ type }) => type === 'stock.low');
  const confirmed = recent.filter(({ data }) => data.status === 'confirmed' && data.customerId);
  return [
    ...confirmed.map(({ data }) => ({ id: randomUUID(), orderId: data.id as number })),
    ...(low.length > 0 ? [{ id: randomUUID(), letter: lowStockAlert(low, lowStockTo) }] : []),
  ];
}
