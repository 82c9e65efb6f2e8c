import { Injectable } from '@nestjs/common';
import { CustomersService } from '../../customers/customers.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';
import { Conflict } from '../../platform/failures.js';
import { Currency } from '../../platform/numbers/currency.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { JsonList } from '../../platform/paging/json-list.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { RequestContext } from '../../platform/request-context.js';
import type { LinePart } from '../../store/line-parts.js';
import { PricingService } from '../pricing/pricing.service.js';
import type { BilledOrderLine, BilledOrder } from './billing.js';
import type {
  BillToDto,
  CreatePaymentDto,
  InvoiceDto,
  InvoicePage,
  InvoiceQuery,
  PaymentDto,
  PaymentPage,
} from './invoice.dto.js';
import { InvoicesRepository } from './invoices.repository.js';
import { PaymentsRepository } from './payments.repository.js';

type InvoiceSummary = Pick<InvoiceDto, 'id' | 'number' | 'orderId' | 'customerId' | 'total'>;

const DAY_MS = 24 * 3_600_000;

@Injectable()
export class InvoicesService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly settings: Settings,
    private readonly currency: Currency,
    private readonly pricing: PricingService,
    private readonly customers: CustomersService,
    private readonly invoices: InvoicesRepository,
    private readonly payments: PaymentsRepository,
  ) {}

  list(query: InvoiceQuery): Promise<InvoicePage> {
    return this.invoices.list(query);
  }

  listOpen(customerId: number, limit: number): Promise<JsonList<InvoiceDto>> {
    return this.invoices.listOpen(customerId, limit);
  }

  get(id: number): Promise<InvoiceDto> {
    return this.invoices.get(id);
  }

  /** Bills a shipment of a locked order. */
  async raise(
    order: BilledOrder,
    shipmentId: number,
    parts: LinePart<BilledOrderLine>[],
    shippingAmount: Decimal,
  ): Promise<void> {
    const lines = this.pricing.priceParts(parts, 'quantityShipped');
    const invoice = {
      orderId: order.id,
      customerId: order.customerId,
      shipmentId,
      billTo: await this.billTo(order),
      dueAt: new Date(Date.now() + this.settings.paymentTermDays * DAY_MS),
      ...this.pricing.total(lines, shippingAmount),
    };
    const raised = { ...invoice, ...(await this.invoices.insertNumbered(invoice, lines)) };
    this.record('invoice.created', raised);
    if (raised.total.isZero()) this.record('invoice.paid', raised);
  }

  pay(invoiceId: number, input: CreatePaymentDto): Promise<PaymentDto> {
    const { amount } = input;
    this.currency.assertAmount('amount', amount);
    return this.database.transaction(async () => {
      const invoice = this.context.checkIfMatch(await this.invoices.lock(invoiceId));
      if (amount.exceeds(invoice.amountDue)) {
        throw new Conflict('overpayment', `Only ${invoice.amountDue.toString()} is due on invoice ${invoice.number}.`);
      }
      const payment = await this.payments.insert({ invoiceId, ...input });
      this.changes.record('payment.created', { id: payment.id, invoiceId, amount });
      await this.settle(invoice, 'amountPaid', amount);
      return payment;
    });
  }

  /** Takes up to `amount` off a locked order's open invoices, oldest first. Returns how much that was. */
  async credit(orderId: number, amount: Decimal): Promise<Decimal> {
    let rest = amount;
    for (const invoice of await this.invoices.lockOpenOfOrder(orderId)) {
      const share = Decimal.min(rest, invoice.amountDue);
      if (share.isPositive()) await this.settle(invoice, 'amountCredited', share);
      rest = rest.minus(share);
    }
    return amount.minus(rest);
  }

  async listPayments(invoiceId: number, query: PageQuery): Promise<PaymentPage> {
    await this.get(invoiceId);
    return this.payments.listOfInvoice(invoiceId, query);
  }

  async getPayment(invoiceId: number, id: number): Promise<PaymentDto> {
    await this.get(invoiceId);
    return this.payments.get(id, { invoiceId });
  }

  async billTo({ customerId, shippingAddress }: BilledOrder): Promise<BillToDto> {
    const customer = customerId === null ? undefined : await this.customers.get(customerId);
    return { name: customer?.name ?? null, address: customer?.address ?? shippingAddress };
  }

  private async settle(invoice: InvoiceDto, by: 'amountPaid' | 'amountCredited', amount: Decimal): Promise<void> {
    await this.invoices.addTo(by, invoice.id, amount);
    if (amount.equals(invoice.amountDue)) this.record('invoice.paid', invoice);
  }

  private record(
    type: 'invoice.created' | 'invoice.paid',
    { id, number, orderId, customerId, total }: InvoiceSummary,
  ): void {
    this.changes.record(type, { id, number, orderId, customerId, total });
  }
}
