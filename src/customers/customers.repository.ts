import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { In, Repository } from 'typeorm';
import { Containing, EqualIgnoringCase } from '../platform/database/find-operators.js';
import { RecordRepository, type Where } from '../platform/database/record.repository.js';
import type { Export } from '../platform/export/export.dto.js';
import { Conflict } from '../platform/failures.js';
import { CustomerDto, type CustomerFilter, type CustomerPage, type CustomerQuery } from './customer.dto.js';
import { Customer } from './customer.entity.js';

const whereOf = ({ name, reference, email }: CustomerFilter): Where<Customer> => ({
  name: Containing(name),
  reference,
  email: EqualIgnoringCase(email),
});

@Injectable()
export class CustomersRepository extends RecordRepository<Customer, CustomerDto> {
  protected override readonly sorts = { name: 'fold_text(name)', createdAt: 'created_at' };
  protected override readonly constraints = {
    orders_customer_id_fkey: () => new Conflict('customer_in_use', 'A customer with orders cannot be deleted.'),
    payments_customer_id_fkey: () => new Conflict('customer_in_use', 'A customer with payments cannot be deleted.'),
  };

  constructor(@InjectRepository(Customer) repository: Repository<Customer>) {
    super(repository, CustomerDto, 'customer');
  }

  async findMany(ids: number[]): Promise<CustomerDto[]> {
    return (await this.select({ id: In(ids) }).getMany()).map((customer) => this.view.toDto(customer));
  }

  list(query: CustomerQuery): Promise<CustomerPage> {
    return this.page(query, whereOf(query));
  }

  export(filter: CustomerFilter): Export {
    return this.exportWhere(whereOf(filter));
  }

  protected override visibleToCustomer(customerId: number): Where<Customer> {
    return { id: customerId };
  }
}
