import { Injectable } from '@nestjs/common';
import { CustomersService } from '../../customers/customers.service.js';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import type { JsonList } from '../../platform/paging/json-list.js';
import type { PageQuery } from '../../platform/paging/page.dto.js';
import { RequestContext } from '../../platform/request-context.js';
import { DAY_MS } from '../../platform/validation/time.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { AllocationsService, invoiceSummaryOf } from '../allocations/allocations.service.js';
import type { BilledOrder, BilledPart, Invoiced } from '../documents/billed-order.js';
import { headerOf } from '../documents/document-header.js';
import { PaymentsService } from '../payments/payments.service.js';
import { type PdfFile, PdfService } from '../pdf/pdf.service.js';
import { NO_AMOUNTS, priceUpTo } from '../pricing/parts.js';
import { NO_SHIPPING, totalsOf } from '../pricing/pricing.js';
import { InvoicePaymentsRepository } from './invoice-payments.repository.js';
import { invoicePrintout } from './invoice-printout.js';
import type {
  CreatePaymentDto,
  InvoiceDto,
  InvoiceFilter,
  InvoicePage,
  InvoiceQuery,
  PaymentDto,
  PaymentPage,
} from './invoice.dto.js';
import type { Invoice } from './invoice.entity.js';
import { InvoicesRepository } from './invoices.repository.js';

@Injectable()
export class InvoicesService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly customers: CustomersService,
    private readonly allocations: AllocationsService,
    private readonly payments: PaymentsService,
    private readonly pdf: PdfService,
    private readonly invoices: InvoicesRepository,
    private readonly invoicePayments: InvoicePaymentsRepository,
  ) {}

  list(query: InvoiceQuery): Promise<InvoicePage> {
    return this.invoices.list(query);
  }

  export(filter: InvoiceFilter): Export {
    return this.invoices.export(filter);
  }

  listOpen(customerId: number, limit: number): Promise<JsonList<InvoiceDto>> {
    return this.invoices.listOpen(customerId, limit);
  }

  get(id: number): Promise<InvoiceDto> {
    return this.invoices.get(id);
  }

  async print(id: number): Promise<PdfFile> {
    return this.pdf.render(invoicePrintout(await this.get(id), await this.store.currency()));
  }

  getWhole(id: number): Promise<Invoice> {
    return this.invoices.getWhole(id);
  }

  invoicedOf(orderId: number): Promise<Invoiced> {
    return this.invoices.findInvoiced(orderId);
  }

  /** Bills a shipment of a locked order, with the shipping if no invoice has it, and settles it with what was paid ahead. */
  async raise(order: BilledOrder, shipmentId: number, parts: BilledPart[]): Promise<void> {
    const [store, currency, customer, invoiced, advances] = await Promise.all([
      this.store.get(),
      this.store.currency(),
      order.customerId ? this.customers.get(order.customerId) : undefined,
      this.invoices.findInvoiced(order.id),
      this.allocations.lockAdvances(order),
    ]);
    const lines = parts.map(({ line, quantity, cost }) => ({
      ...line,
      ...priceUpTo(
        line,
        line.quantityShipped.plus(quantity),
        invoiced.get(line.id) ?? NO_AMOUNTS,
        order.pricesIncludeTax,
        currency,
      ),
      lineId: line.id,
      quantity,
      cost: currency.round(cost),
    }));
    const values = {
      ...headerOf(order, customer, store.seller),
      ...totalsOf(lines, invoiced.has('shipping') ? NO_SHIPPING : order),
      numberPrefix: store.invoicePrefix,
      shipmentId,
      dueAt: new Date(Date.now() + (customer?.paymentTermDays ?? store.paymentTermDays) * DAY_MS),
    };
    const issued = await this.invoices.insertNumbered(values, lines);
    const invoice = { ...values, ...issued, amountPaid: Decimal.ZERO, amountCredited: Decimal.ZERO };
    const { displayNumber, orderId, customerId, total } = invoice;
    const summary = invoiceSummaryOf(invoice);
    this.changes.record(
      'invoice.created',
      { ...summary, isEmailed: store.emailInvoices && Boolean(customer?.email) },
      {
        after: { displayNumber, orderId, customerId, total },
      },
    );
    if (total.isZero()) this.changes.record('invoice.paid', summary);
    await this.allocations.settleFromAdvances(invoice, advances);
  }

  pay(invoiceId: number, input: CreatePaymentDto): Promise<PaymentDto> {
    return this.database.transaction(async () => {
      const { orderId, customerId } = this.context.checkIfMatch(await this.invoices.lock(invoiceId));
      const allocations = [{ invoiceId, amount: input.amount }];
      const { id } = await this.payments.receive({ ...input, invoiceId, orderId, customerId, allocations });
      return this.invoicePayments.get(id, { invoiceId });
    });
  }

  async listPayments(invoiceId: number, query: PageQuery): Promise<PaymentPage> {
    await this.get(invoiceId);
    return this.invoicePayments.listOfInvoice(invoiceId, query);
  }

  async getPayment(invoiceId: number, id: number): Promise<PaymentDto> {
    await this.get(invoiceId);
    return this.invoicePayments.get(id, { invoiceId });
  }
}
