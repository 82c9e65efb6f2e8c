import { Injectable } from '@nestjs/common';
import { ChangeLog } from '../../platform/changes/change-log.js';
import { Database } from '../../platform/database/database.js';
import type { Export } from '../../platform/export/export.dto.js';
import { InvalidInput } from '../../platform/failures.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { RequestContext } from '../../platform/request-context.js';
import { StoreSettingsService } from '../../store/store-settings.service.js';
import { CreditNotesService } from '../credit-notes/credit-notes.service.js';
import type { ReversalDto } from '../payments/payment.dto.js';
import { PaymentsService } from '../payments/payments.service.js';
import type { CreateRefundDto, RefundDto, RefundFilter, RefundPage, RefundQuery } from './refund.dto.js';
import { RefundsRepository } from './refunds.repository.js';

function refundSummaryOf({ id, paymentId, creditNoteId, customerId, amount }: RefundDto): Record<string, unknown> {
  return { id, paymentId, creditNoteId, customerId, amount };
}

@Injectable()
export class RefundsService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly store: StoreSettingsService,
    private readonly payments: PaymentsService,
    private readonly creditNotes: CreditNotesService,
    private readonly refunds: RefundsRepository,
  ) {}

  list(query: RefundQuery): Promise<RefundPage> {
    return this.refunds.list(query);
  }

  export(filter: RefundFilter): Export {
    return this.refunds.export(filter);
  }

  get(id: number): Promise<RefundDto> {
    return this.refunds.get(id);
  }

  create(input: CreateRefundDto): Promise<RefundDto> {
    if (!input.paymentId === !input.creditNoteId)
      throw InvalidInput.of('paymentId', 'or creditNoteId is required, and not both');
    return this.database.transaction(async () => {
      (await this.store.currency()).assertAmount('amount', input.amount);
      const { customerId, orderId } = await this.takeFromSource(input, input.amount);
      const createdAt = new Date();
      const refundedOn = await this.store.dayOf(createdAt);
      const refund = await this.refunds.insert({ ...input, customerId, orderId, createdAt, refundedOn });
      this.changes.record('refund.created', refundSummaryOf(refund), { after: refund });
      return refund;
    });
  }

  reverse(id: number, { reason }: ReversalDto): Promise<RefundDto> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.refunds.lock(id));
      if (before.reversedAt) return before;
      await this.takeFromSource(before, before.amount.negated());
      const after = { ...before, reversedAt: new Date(), reversalReason: reason ?? null };
      await this.refunds.update(id, {
        reversedAt: after.reversedAt,
        reversedOn: await this.store.dayOf(after.reversedAt),
        reversalReason: after.reversalReason,
      });
      this.changes.record('refund.reversed', refundSummaryOf(after), { before, after });
      return after;
    });
  }

  private takeFromSource(
    { paymentId, creditNoteId }: CreateRefundDto,
    amount: Decimal,
  ): Promise<Pick<RefundDto, 'customerId' | 'orderId'>> {
    return paymentId ? this.payments.addRefund(paymentId, amount) : this.creditNotes.addRefund(creditNoteId!, amount);
  }
}
