import { Injectable } from '@nestjs/common';
import { type PdfFile, PdfService } from '../billing/pdf/pdf.service.js';
import { CustomersService } from '../customers/customers.service.js';
import type { Export } from '../platform/export/export.dto.js';
import { Failure, InvalidInput } from '../platform/failures.js';
import { StoreSettingsService } from '../store/store-settings.service.js';
import type {
  ReceivablesDto,
  ReceivablesQuery,
  StatementDto,
  StatementQuery,
  TaxReportDto,
  TaxReportQuery,
} from './books.dto.js';
import { BooksRepository } from './books.repository.js';
import { csvOf, exactInJson, pageOf } from './report.js';
import { statementPrintout } from './statement-printout.js';

const MAX_STATEMENT_ITEMS = 10_000;

function assertInOrder({ from, to }: StatementQuery): void {
  if (from && to && from > to) throw InvalidInput.of('from', 'must not be after to');
}

/** Tax, and what customers owe. */
@Injectable()
export class BooksService {
  constructor(
    private readonly store: StoreSettingsService,
    private readonly customers: CustomersService,
    private readonly pdf: PdfService,
    private readonly books: BooksRepository,
  ) {}

  tax(query: TaxReportQuery): Promise<TaxReportDto> {
    assertInOrder(query);
    return pageOf(this.books.taxes(query), query, { totalNet: 'net', totalTax: 'tax' });
  }

  taxCsv(query: TaxReportQuery): Export {
    assertInOrder(query);
    return csvOf(this.books.taxes(query), ['rate', 'net', 'tax']);
  }

  receivables(query: ReceivablesQuery): Promise<ReceivablesDto> {
    return pageOf(this.books.receivables(query), query, { totalDue: 'amountDue', totalBalance: 'balance' });
  }

  receivablesCsv(query: ReceivablesQuery): Export {
    const ages = ['notDue', 'days1To30', 'days31To60', 'days61To90', 'daysOver90'] as const;
    return csvOf(this.books.receivables(query), [
      'customerId',
      'name',
      ...ages,
      'amountDue',
      'amountUnallocated',
      'balance',
    ]);
  }

  async statement(customerId: number, query: StatementQuery): Promise<StatementDto> {
    await this.customers.get(customerId);
    const statement = await this.readStatement(customerId, query);
    for (const figures of [statement, ...statement.items]) exactInJson(figures, 'The PDF has every digit.');
    return statement;
  }

  async printStatement(customerId: number, query: StatementQuery): Promise<PdfFile> {
    const customer = await this.customers.get(customerId);
    const [statement, store] = await Promise.all([this.readStatement(customerId, query), this.store.get()]);
    return this.pdf.render(statementPrintout(statement, query, customer, store));
  }

  private async readStatement(customerId: number, query: StatementQuery): Promise<StatementDto> {
    assertInOrder(query);
    const { opening, entries } = await this.books.entries(customerId, query, MAX_STATEMENT_ITEMS + 1);
    if (entries.length > MAX_STATEMENT_ITEMS) {
      const detail = `A statement holds ${MAX_STATEMENT_ITEMS} entries. Ask for a shorter period, with from and to.`;
      throw new Failure('unprocessable', 'statement_too_long', detail);
    }
    let balance = opening;
    const items = entries.map((entry) => ({ ...entry, balance: (balance = balance.plus(entry.amount)) }));
    return { customerId, openingBalance: opening, items, closingBalance: balance };
  }
}
