import { IntersectionType } from '@nestjs/swagger';
import { FormatQuery } from '../../platform/export/export.dto.js';
import { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf, PageQuery } from '../../platform/paging/page.dto.js';
import { Amount } from '../../platform/validation/decimal-fields.js';
import { Id, Text, Time } from '../../platform/validation/fields.js';
import { InputOf } from '../../platform/validation/input-of.js';

export class RefundDto {
  @Id() id!: number;
  @Id({ nullable: true }) customerId!: number | null;
  @Id({ nullable: true }) orderId!: number | null;
  @Id({ nullable: true }) paymentId!: number | null;
  @Id({ nullable: true }) creditNoteId!: number | null;
  @Amount({ sign: 'positive' }) amount!: Decimal;
  @Text({ nullable: true }) method!: string | null;
  @Text({ nullable: true }) reference!: string | null;
  @Time({ nullable: true }) reversedAt!: Date | null;
  @Text({ nullable: true, max: 500 }) reversalReason!: string | null;
  @Time() createdAt!: Date;
}

export class RefundPage extends PageOf(RefundDto) {}

export class CreateRefundDto extends InputOf(RefundDto, {
  required: ['amount'],
  optional: ['paymentId', 'creditNoteId', 'method', 'reference'],
}) {}

export class RefundFilter {
  @Id({ optional: true }) customerId?: number;
  @Id({ optional: true }) orderId?: number;
  @Id({ optional: true }) paymentId?: number;
  @Id({ optional: true }) creditNoteId?: number;
  @Time({ optional: true }) from?: Date;
  @Time({ optional: true, endOfDay: true, description: 'Inclusive.' }) to?: Date;
}

export class RefundQuery extends IntersectionType(RefundFilter, PageQuery) {}

export class RefundStreamQuery extends IntersectionType(RefundFilter, FormatQuery) {}
