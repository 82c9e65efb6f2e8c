import { randomUUID } from 'node:crypto';
import { Injectable, Logger, type OnModuleInit } from '@nestjs/common';
import { InvoicesService } from '../../billing/invoices/invoices.service.js';
import { CustomersService } from '../../customers/customers.service.js';
import { Settings } from '../../platform/config/settings.js';
import { Jobs } from '../../platform/jobs/jobs.js';
import { RETRY_FOR_A_DAY, RetryLater } from '../../platform/jobs/queue.js';
import { OrdersService } from '../../sales/orders/orders.service.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { EventRelay, RELAY_PAUSE_MS } from '../events/event-relay.service.js';
import type { EventDto } from '../events/event.dto.js';
import { invoiceLetter, type Letter, lowStockAlert, orderConfirmation } from './letters.js';
import { SEND_TIMEOUT_MS, SmtpSender } from './smtp-sender.js';

const CONSUMER = 'mail';
/** When mail is switched on again after a pause, what happened meanwhile is no news. */
const MAX_AGE_MS = 24 * 3_600_000;

type MailJob = ({ orderId: number } | { invoiceId: number } | { letter: Letter }) & {
  /** Fixed with the job, so that a mail client can recognise a letter that was sent twice. */
  id: string;
  /** The recipients who are still to get it, once others have. */
  only?: string[];
};

/** Order confirmations, invoices and low-stock alerts, when SMTP_URL is set. */
@Injectable()
export class MailService implements OnModuleInit {
  private readonly logger = new Logger(MailService.name);

  constructor(
    private readonly settings: Settings,
    private readonly jobs: Jobs,
    private readonly relay: EventRelay,
    private readonly store: StoreSettingsService,
    private readonly invoices: InvoicesService,
    private readonly orders: OrdersService,
    private readonly customers: CustomersService,
  ) {}

  async onModuleInit(): Promise<void> {
    if (!this.settings.mail) return;
    const { smtpUrl, from, lowStockTo } = this.settings.mail;
    const sender = new SmtpSender(smtpUrl, from);
    const queue = this.jobs.define<MailJob>({
      name: 'mail',
      concurrency: 4,
      retry: RETRY_FOR_A_DAY,
      expireInSeconds: SEND_TIMEOUT_MS / 1000 + 10,
      handle: (job, { signal }) => this.send(sender, job, signal),
    });
    await this.relay.subscribe(CONSUMER);
    this.jobs.repeat(MailService.name, RELAY_PAUSE_MS, () =>
      this.relay.pass(CONSUMER, ['order.created', 'order.confirmed', 'invoice.created', 'stock.low'], (events) =>
        this.jobs.enqueue(queue, jobsFor(events, lowStockTo)),
      ),
    );
  }

  private async send(sender: SmtpSender, job: MailJob, signal: AbortSignal): Promise<void> {
    const letter = await this.letterOf(job);
    if (!letter) return;
    const { refusals, deferred } = await sender.send(job.id, letter, job.only, signal);
    for (const refusal of refusals) this.logger.warn(`A letter was refused, and is not tried again: ${refusal}`);
    if (deferred.length === 0) return;
    throw new RetryLater(`The server put off ${deferred.length} of the recipients`, {
      data: { ...job, only: deferred },
    });
  }

  private async letterOf(job: MailJob): Promise<Letter | undefined> {
    if ('letter' in job) return job.letter;
    return 'orderId' in job ? this.confirmationOf(job.orderId) : this.invoiceLetterOf(job.invoiceId);
  }

  private async invoiceLetterOf(invoiceId: number): Promise<Letter | undefined> {
    const invoice = await this.invoices.get(invoiceId);
    const { name, email } = await this.customers.get(invoice.customerId!);
    if (!email) return undefined;
    return invoiceLetter(
      invoice,
      await this.invoices.print(invoiceId),
      { name, address: email },
      await this.store.currency(),
    );
  }

  private async confirmationOf(orderId: number): Promise<Letter | undefined> {
    const order = await this.orders.get(orderId);
    const customer = order.customerId ? await this.customers.get(order.customerId) : undefined;
    return customer?.email
      ? orderConfirmation(order, customer, customer.email, await this.store.currency())
      : undefined;
  }
}

function jobsFor(events: EventDto[], lowStockTo: string): MailJob[] {
  const recent = events.filter(({ createdAt }) => Date.now() - createdAt.getTime() < MAX_AGE_MS);
  const low = recent.filter(({ type }) => type === 'stock.low');
  const confirmed = recent.filter(({ data }) => data.status === 'confirmed' && data.customerId);
  // An invoice is due however late its letter is.
  const invoiced = events.filter(({ data }) => data.isEmailed);
  return [
    ...invoiced.map(({ data }) => ({ id: randomUUID(), invoiceId: data.id as number })),
    ...confirmed.map(({ data }) => ({ id: randomUUID(), orderId: data.id as number })),
    ...(low.length > 0 ? [{ id: randomUUID(), letter: lowStockAlert(low, lowStockTo) }] : []),
  ];
}
