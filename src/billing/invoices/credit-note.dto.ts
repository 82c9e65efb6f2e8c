import type { Decimal } from '../../platform/numbers/decimal.js';
import { PageOf } from '../../platform/paging/page.dto.js';
import { Amount } from '../../platform/validation/decimal-fields.js';
import { Id } from '../../platform/validation/fields.js';
import { BillingDocumentDto } from './invoice.dto.js';

export class CreditNoteDto extends BillingDocumentDto {
  @Id() returnId!: number;
  @Amount({ description: "What it took off the order's open invoices." }) amountApplied!: Decimal;
  @Amount({ description: 'The rest, which is owed to the customer.' }) amountOwed!: Decimal;
}

export class CreditNotePage extends PageOf(CreditNoteDto) {}
