import { Injectable } from '@nestjs/common';
import { ALL_CREDENTIALS } from '../platform/caller.js';
import { ChangeLog } from '../platform/changes/change-log.js';
import { Database } from '../platform/database/database.js';
import type { Export } from '../platform/export/export.dto.js';
import { RequestContext } from '../platform/request-context.js';
import type {
  CreateCustomerDto,
  CustomerDto,
  CustomerFilter,
  CustomerPage,
  CustomerQuery,
  PatchCustomerDto,
} from './customer.dto.js';
import { CustomersRepository } from './customers.repository.js';

const DEFAULTS = {
  reference: null,
  email: null,
  phone: null,
  address: null,
  taxId: null,
  paymentTermDays: null,
  taxExemptReason: null,
};

@Injectable()
export class CustomersService {
  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly context: RequestContext,
    private readonly customers: CustomersRepository,
  ) {}

  list(query: CustomerQuery): Promise<CustomerPage> {
    return this.customers.list(query);
  }

  export(filter: CustomerFilter): Export {
    return this.customers.export(filter);
  }

  get(id: number): Promise<CustomerDto> {
    return this.customers.get(id);
  }

  find(id: number): Promise<CustomerDto | undefined> {
    return this.customers.find(id);
  }

  /** The customer that a body names. */
  getReferenced(id: number): Promise<CustomerDto> {
    return this.customers.getReferenced('customerId', id);
  }

  /** By id. Those that do not exist are left out. */
  async findMany(ids: number[]): Promise<Map<number, CustomerDto>> {
    return new Map((ids.length > 0 ? await this.customers.findMany(ids) : []).map((each) => [each.id, each]));
  }

  /** Locks the customer for the rest of the transaction, and honours the request's `If-Match`. */
  async lockForEdit(id: number): Promise<CustomerDto> {
    return this.context.checkIfMatch(await this.customers.lock(id));
  }

  create(input: CreateCustomerDto): Promise<CustomerDto> {
    return this.database.transaction(async () => {
      const customer = await this.customers.insert(input);
      this.changes.record('customer.created', { id: customer.id }, { after: customer });
      return customer;
    });
  }

  replace(id: number, input: CreateCustomerDto): Promise<void> {
    return this.patch(id, { ...DEFAULTS, ...input });
  }

  patch(id: number, input: PatchCustomerDto): Promise<void> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.customers.lock(id));
      await this.customers.update(id, input);
      this.changes.record('customer.updated', { id }, { before, after: input });
    });
  }

  delete(id: number): Promise<void> {
    return this.database.transaction(async () => {
      const before = this.context.checkIfMatch(await this.customers.lock(id));
      await this.customers.delete(id);
      this.changes.record('customer.deleted', { id }, { before, subject: ALL_CREDENTIALS });
    });
  }
}
