import { Injectable } from '@nestjs/common';
import sql, { type Sql } from 'sql-template-tag';
import { containsFolded, filter, filterIgnoringCase } from '../platform/database/sql.js';
import { TableRepository } from '../platform/database/table.repository.js';
import { View } from '../platform/database/view.js';
import { Conflict } from '../platform/failures.js';
import { CustomerDto, type CustomerPage, type CustomerQuery } from './customer.dto.js';
import { Customer } from './customer.entity.js';

@Injectable()
export class CustomersRepository extends TableRepository<Customer, CustomerDto> {
  protected readonly noun = 'customer';
  protected readonly entity = Customer;
  protected readonly view = new View(CustomerDto, 'customers');
  protected override readonly visibleToCustomer = (customerId: number): Sql => sql`id = ${customerId}`;
  protected override readonly sorts = { name: 'lower(name)', createdAt: 'created_at' };
  protected override readonly constraints = {
    orders_customer_id_fkey: () => new Conflict('customer_in_use', 'A customer with orders cannot be deleted.'),
  };

  list(query: CustomerQuery): Promise<CustomerPage> {
    return this.page(
      query,
      containsFolded(sql`fold_text(name)`, query.name),
      filter('reference', '=', query.reference),
      filterIgnoringCase('email', query.email),
    );
  }
}
