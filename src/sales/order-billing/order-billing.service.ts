import { Injectable } from '@nestjs/common';
import type { CreateCreditNoteDto, CreditNoteDto } from '../../billing/credit-notes/credit-note.dto.js';
import { CreditNotesService } from '../../billing/credit-notes/credit-notes.service.js';
import { headerOf } from '../../billing/documents/document-header.js';
import type { CustomerPaymentDto, ReceivePaymentDto } from '../../billing/payments/payment.dto.js';
import { PaymentsService } from '../../billing/payments/payments.service.js';
import { type PdfFile, PdfService } from '../../billing/pdf/pdf.service.js';
import { pricedPrintout, unlessZero } from '../../billing/pdf/priced-printout.js';
import { CustomersService } from '../../customers/customers.service.js';
import { Database } from '../../platform/database/database.js';
import { Failure, InvalidInput } from '../../platform/failures.js';
import { Currency } from '../../platform/numbers/currency.js';
import { dayOf } from '../../platform/validation/time.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { HoldsService } from '../orders/holds.service.js';
import { ABANDONED_STATUSES } from '../orders/order-status.js';
import { OrdersService } from '../orders/orders.service.js';

/** The billing that starts from an order, and so needs that order or its lock. */
@Injectable()
export class OrderBillingService {
  constructor(
    private readonly database: Database,
    private readonly store: StoreSettingsService,
    private readonly customers: CustomersService,
    private readonly orders: OrdersService,
    private readonly holds: HoldsService,
    private readonly payments: PaymentsService,
    private readonly creditNotes: CreditNotesService,
    private readonly pdf: PdfService,
  ) {}

  receivePayment(input: ReceivePaymentDto): Promise<CustomerPaymentDto> {
    const { customerId, orderId } = input;
    return this.database.transaction(async () => {
      if (!orderId) {
        if (!customerId) throw InvalidInput.of('customerId', 'or orderId is required');
        await this.customers.getReferenced(customerId);
        return this.payments.receive({ ...input, customerId, orderId: null });
      }
      const order = await this.orders.lockReferenced(orderId);
      if (customerId && customerId !== order.customerId) {
        throw new Failure('unprocessable', 'other_customer', `Order ${orderId} is not customer ${customerId}'s.`, {
          errors: [{ field: 'customerId', message: "is not the order's customer" }],
        });
      }
      const payment = await this.payments.receive({ ...input, customerId: order.customerId, orderId });
      await this.holds.confirmIfPaid(order);
      return payment;
    });
  }

  credit(input: CreateCreditNoteDto): Promise<CreditNoteDto> {
    return this.database.transaction(async () =>
      this.creditNotes.raiseWithoutGoods(await this.orders.lockReferenced(input.orderId), input),
    );
  }

  async printProForma(id: number): Promise<PdfFile> {
    const order = await this.orders.get(id);
    const { seller, timeZone, currency } = await this.store.get();
    const customer = order.customerId ? await this.customers.get(order.customerId) : undefined;
    const document = { ...order, ...headerOf(order, customer, seller), seller };
    return this.pdf.render(
      pricedPrintout(document, Currency.of(currency), {
        title: 'Pro forma invoice',
        fileName: `pro-forma-${id}`,
        facts: [
          ['Date', dayOf(order.orderedAt, timeZone)],
          ['Status', ABANDONED_STATUSES.includes(order.status) ? order.status : null],
        ],
        settlement: unlessZero('Paid', await this.payments.paidFor(id)),
        notes: [
          ['Note', order.note],
          ['Payment details', seller.paymentDetails],
          ['This is not a tax invoice', 'An invoice is issued with each shipment.'],
        ],
      }),
    );
  }
}
