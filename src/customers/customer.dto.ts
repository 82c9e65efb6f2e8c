import { IntersectionType } from '@nestjs/swagger';
import { FormatQuery } from '../platform/export/export.dto.js';
import { PageOf, PageQuery, Sort } from '../platform/paging/page.dto.js';
import { Id, Integer, Nested, Text, Time } from '../platform/validation/fields.js';
import { InputOf } from '../platform/validation/input-of.js';
import { AddressDto, Email } from '../store/contact.dto.js';
import { MAX_PAYMENT_TERM_DAYS } from '../store/limits.js';

export class CustomerDto {
  @Id() id!: number;
  @Text({ filled: true, example: 'Harbour Café' }) name!: string;
  @Text({ nullable: true, description: 'Your own name or number for the customer.' }) reference!: string | null;
  @Email({ nullable: true }) email!: string | null;
  @Text({ nullable: true, max: 50 }) phone!: string | null;
  @Nested(AddressDto, { nullable: true }) address!: AddressDto | null;
  @Time() createdAt!: Date;
  @Time() updatedAt!: Date;
  @Text({ nullable: true }) taxId!: string | null;
  @Integer({ nullable: true, max: MAX_PAYMENT_TERM_DAYS, description: "The store's, if it is null." })
  paymentTermDays!: number | null;
  @Text({ nullable: true, filled: true, description: 'With one, orders bear no tax, and invoices print it.' })
  taxExemptReason!: string | null;
}

export class CustomerPage extends PageOf(CustomerDto) {}

const DETAILS = ['reference', 'email', 'phone', 'address', 'taxId', 'paymentTermDays', 'taxExemptReason'] as const;

export class CreateCustomerDto extends InputOf(CustomerDto, { required: ['name'], optional: DETAILS }) {}

export class PatchCustomerDto extends InputOf(CustomerDto, { optional: ['name', ...DETAILS] }) {}

export class CustomerFilter {
  @Text({ optional: true, description: 'Part of the name, ignoring case and accents.' }) name?: string;
  @Text({ optional: true }) reference?: string;
  @Text({ optional: true, max: 254, description: 'Ignores case.' }) email?: string;
}

export class CustomerQuery extends IntersectionType(CustomerFilter, PageQuery) {
  @Sort('name', 'createdAt') override sort?: string;
}

export class CustomerStreamQuery extends IntersectionType(CustomerFilter, FormatQuery) {}
