import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { Repository } from 'typeorm';
import { Containing, EqualIgnoringCase } from '../platform/database/find-operators.js';
import { RecordRepository, type Where } from '../platform/database/record.repository.js';
import { Conflict } from '../platform/failures.js';
import { CustomerDto, type CustomerPage, type CustomerQuery } from './customer.dto.js';
import { Customer } from './customer.entity.js';

@Injectable()
export class CustomersRepository extends RecordRepository<Customer, CustomerDto> {
  protected override readonly sorts = { name: 'lower(name)', createdAt: 'created_at' };
  protected override readonly constraints = {
    orders_customer_id_fkey: () => new Conflict('customer_in_use', 'A customer with orders cannot be deleted.'),
  };

  constructor(@InjectRepository(Customer) repository: Repository<Customer>) {
    super(repository, CustomerDto, 'customer');
  }

  list(query: CustomerQuery): Promise<CustomerPage> {
    const { name, reference, email } = query;
    return this.page(query, { name: Containing(name), reference, email: EqualIgnoringCase(email) });
  }

  protected override visibleToCustomer(customerId: number): Where<Customer> {
    return { id: customerId };
  }
}
