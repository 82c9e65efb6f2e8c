import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { IsNull, Repository } from 'typeorm';
import { InRange } from '../../platform/database/find-operators.js';
import { RecordRepository, type Where } from '../../platform/database/record.repository.js';
import type { Export } from '../../platform/export/export.dto.js';
import { UnknownReference } from '../../platform/failures.js';
import type { Decimal } from '../../platform/numbers/decimal.js';
import { CustomerPaymentDto, type CustomerPaymentPage, type PaymentFilter, type PaymentQuery } from './payment.dto.js';
import { Payment } from './payment.entity.js';

function whereOf({ customerId, orderId, from, to }: PaymentFilter): Where<Payment> {
  return { customerId, orderId, receivedAt: InRange(from, to) };
}

@Injectable()
export class PaymentsRepository extends RecordRepository<Payment, CustomerPaymentDto> {
  protected override readonly sorts = { receivedAt: 'received_at', amount: 'amount' };
  protected override readonly constraints = {
    payments_customer_id_fkey: () => new UnknownReference('customerId', 'customer'),
  };

  constructor(@InjectRepository(Payment) repository: Repository<Payment>) {
    super(repository, CustomerPaymentDto, 'payment');
  }

  list(query: PaymentQuery): Promise<CustomerPaymentPage> {
    return this.page(query, whereOf(query));
  }

  export(filter: PaymentFilter): Export {
    return this.exportWhere(whereOf(filter));
  }

  async sumOfOrder(orderId: number, figure: `amount - ${string}`): Promise<Decimal> {
    const query = this.select({ orderId, reversedAt: IsNull() }).select(`coalesce(sum(${figure}), 0)`, 'paid');
    return (await query.getRawOne<{ paid: Decimal }>())!.paid;
  }

  protected override visibleToCustomer(customerId: number): Where<Payment> {
    return { customerId };
  }
}
