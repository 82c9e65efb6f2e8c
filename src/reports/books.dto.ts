import { IntersectionType } from '@nestjs/swagger';
import { TaxDto } from '../billing/pricing/priced-line.dto.js';
import { Decimal } from '../platform/numbers/decimal.js';
import { PageOf } from '../platform/paging/page.dto.js';
import { Amount } from '../platform/validation/decimal-fields.js';
import { Choice, Day, Id, List, Text, Time } from '../platform/validation/fields.js';
import { ReportQuery } from './report.dto.js';

class PeriodQuery {
  @Time({ optional: true }) from?: Date;
  @Time({ optional: true, endOfDay: true, description: 'Inclusive.' }) to?: Date;
}

const Total = (): PropertyDecorator => Amount({ sign: 'any', description: 'Of all pages.' });

export class TaxReportQuery extends IntersectionType(PeriodQuery, ReportQuery) {}

export class TaxReportDto extends PageOf(TaxDto) {
  @Total() totalNet!: Decimal;
  @Total() totalTax!: Decimal;
}

export class ReceivablesQuery extends ReportQuery {
  @Id({ optional: true }) customerId?: number;
  @Time({ optional: true, endOfDay: true, description: 'A past moment. Now, by default.' }) asOf?: Date;
}

export class ReceivableDto {
  @Id({ nullable: true, description: 'Null for all orders without a customer.' }) customerId!: number | null;
  @Text({ nullable: true }) name!: string | null;
  @Amount() notDue!: Decimal;
  @Amount() days1To30!: Decimal;
  @Amount() days31To60!: Decimal;
  @Amount() days61To90!: Decimal;
  @Amount() daysOver90!: Decimal;
  @Amount({ description: 'On open invoices: the sum of the five before.' }) amountDue!: Decimal;
  @Amount({ sign: 'any', description: 'Payments and credit that settle no invoice.' }) amountUnallocated!: Decimal;
  @Amount({ sign: 'any', description: '`amountDue` less `amountUnallocated`.' }) balance!: Decimal;
}

export class ReceivablesDto extends PageOf(ReceivableDto) {
  @Total() totalDue!: Decimal;
  @Total() totalBalance!: Decimal;
}

export class StatementQuery extends PeriodQuery {}

const ENTRY_TYPES = ['invoice', 'credit_note', 'payment', 'payment_reversal', 'refund', 'refund_reversal'] as const;

export class StatementItemDto {
  @Choice(ENTRY_TYPES) type!: (typeof ENTRY_TYPES)[number];
  @Id({ description: 'Of the invoice, credit note, payment or refund.' }) id!: number;
  @Day() date!: string;
  @Text({ nullable: true, description: "A document's `displayNumber`, or the `reference` of money." })
  reference!: string | null;
  @Id({ nullable: true }) orderId!: number | null;
  @Amount({ sign: 'any', description: 'Positive if it raises what the customer owes.' }) amount!: Decimal;
  @Amount({ sign: 'any', description: 'After this entry.' }) balance!: Decimal;
}

export class StatementDto {
  @Id() customerId!: number;
  @Amount({ sign: 'any' }) openingBalance!: Decimal;
  @List(StatementItemDto, { description: 'Oldest first.' }) items!: StatementItemDto[];
  @Amount({ sign: 'any' }) closingBalance!: Decimal;
}
