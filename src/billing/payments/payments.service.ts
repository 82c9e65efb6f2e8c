import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import { Conflict, InvalidInput } from '../../platform/failures.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import type { AllocationDto, InvoiceShareDto } from '../allocations/allocation.dto.js';
import { AllocationsService, type Funds } from '../allocations/allocations.service.js';
import type {
  CustomerPaymentDto,
  CustomerPaymentPage,
  PaymentFilter,
  PaymentQuery,
  ReceivePaymentDto,
  ReversalDto,
} from './payment.dto.js';
import { PaymentsRepository } from './payments.repository.js';

/** It allows for the time zones of those who enter payments. */
const MAX_AHEAD_MS = 24 * 3_600_000;

type NewPayment = ReceivePaymentDto & Pick<Funds, 'customerId' | 'orderId'> & { invoiceId?: number };

function paymentSummaryOf({ id, invoiceId, amount, customerId, orderId }: CustomerPaymentDto): Record<string, unknown> {
  return { id, invoiceId, amount, customerId, orderId };
}

@Injectable()
export class PaymentsService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly allocations: AllocationsService,
    private readonly payments: PaymentsRepository,
  ) {}

  list(query: PaymentQuery): Promise<CustomerPaymentPage> {
    return this.payments.list(query);
  }

  export(filter: PaymentFilter): Export {
    return this.payments.export(filter);
  }

  get(id: number): Promise<CustomerPaymentDto> {
    return this.payments.get(id);
  }

  /** What was paid for an order, and neither reversed nor refunded. */
  paidFor(orderId: number): Promise<Decimal> {
    return this.payments.sumOfOrder(orderId, 'amount - amount_refunded');
  }

  /** What is left of that for the order's next invoices. */
  advanceFor(orderId: number): Promise<Decimal> {
    return this.payments.sumOfOrder(orderId, 'amount - amount_refunded - amount_allocated');
  }

  /** Stores a payment in the open transaction. One for an order needs that order's lock, unless it names its invoices. */
  async receive({ allocations, ...values }: NewPayment): Promise<CustomerPaymentDto> {
    const { amount, receivedAt = new Date(), customerId, orderId } = values;
    (await this.store.currency()).assertAmount('amount', amount);
    if (receivedAt.getTime() > Date.now() + MAX_AHEAD_MS) {
      throw InvalidInput.of('receivedAt', 'must not be more than a day ahead');
    }
    const receivedOn = await this.store.dayOf(receivedAt);
    const [id] = (await this.payments.insertMany([{ ...values, receivedAt, receivedOn }])) as [number];
    // Its event comes before those of the invoices that it settles.
    this.changes.record('payment.created', { id, invoiceId: values.invoiceId ?? null, amount, customerId, orderId });
    const funds = { source: { paymentId: id }, left: amount, customerId, orderId };
    if (allocations) await this.allocations.settleChosen(funds, allocations, (index) => `allocations[${index}].`);
    else await this.allocations.settleInTurn(funds.source, amount, await this.allocations.lockOpenInvoices(funds));
    const payment = await this.payments.get(id);
    this.changes.note('payment', id, 'created', { after: payment });
    return payment;
  }

  allocate(id: number, input: InvoiceShareDto): Promise<AllocationDto> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.payments.lock(id));
      assertNotReversed(before);
      const source = { paymentId: id };
      const [allocationId] = await this.allocations.settleChosen(
        { ...before, source, left: before.amountUnallocated },
        [input],
      );
      this.changes.record('payment.allocated', { id, ...input }, { before, after: await this.payments.get(id) });
      return this.allocations.get(allocationId!, source);
    });
  }

  getAllocation(id: number, allocationId: number): Promise<AllocationDto> {
    return this.allocations.get(allocationId, { paymentId: id });
  }

  reverse(id: number, { reason }: ReversalDto): Promise<CustomerPaymentDto> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.payments.lock(id));
      if (before.reversedAt) return before;
      if (before.amountRefunded.isPositive()) {
        const detail = `${before.amountRefunded.toString()} of payment ${id} has been refunded. Reverse its refunds first.`;
        throw new Conflict('payment_refunded', detail);
      }
      await this.allocations.takeBack({ paymentId: id }, before.allocations);
      const reversedAt = new Date();
      await this.payments.update(id, {
        reversedAt,
        reversedOn: await this.store.dayOf(reversedAt),
        reversalReason: reason,
      });
      const after = await this.payments.get(id);
      this.changes.record('payment.reversed', paymentSummaryOf(after), { before, after });
      return after;
    });
  }

  /** Notes a refund, or with a negative amount its reversal. Returns whose money it is. */
  async addRefund(id: number, amount: Decimal): Promise<Pick<Funds, 'customerId' | 'orderId'>> {
    const before = await this.payments.lockReferenced('paymentId', id);
    assertNotReversed(before);
    if (amount.exceeds(before.amountUnallocated)) {
      throw new Conflict(
        'amount_exceeded',
        `Only ${before.amountUnallocated.toString()} of payment ${id} is unallocated.`,
      );
    }
    await this.payments.update(id, { amountRefunded: before.amountRefunded.plus(amount) });
    this.changes.note('payment', id, 'updated', { before, after: await this.payments.get(id) });
    return before;
  }
}

function assertNotReversed({ id, reversedAt }: CustomerPaymentDto): void {
  if (reversedAt) throw new Conflict('payment_reversed', `Payment ${id} has been reversed.`);
}
