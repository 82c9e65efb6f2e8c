import { Controller, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../platform/caller.js';
import type { Export } from '../platform/export/export.dto.js';
import { download } from '../platform/http/download.js';
import { send } from '../platform/http/reply.js';
import { Route } from '../platform/http/route.decorators.js';
import { ReorderPage } from '../purchasing/reorder/reorder.dto.js';
import { ReceivablesDto, ReceivablesQuery, TaxReportDto, TaxReportQuery } from './books.dto.js';
import { BooksService } from './books.service.js';
import { ReorderQuery, type ReportQuery, SalesDto, SalesQuery, ValuationDto, ValuationQuery } from './report.dto.js';
import { ReportsService } from './reports.service.js';

const REPORT = { access: Access.Readers, produces: ['text/csv'], errors: { 422: '`too_many_digits`.' } };

async function answer(
  response: Response,
  name: string,
  { format }: ReportQuery,
  csv: Export,
  page: () => Promise<object>,
): Promise<void> {
  const isCsv = (format ?? response.vary('Accept').req.accepts('json', 'csv')) === 'csv';
  return isCsv ? download(response, name, csv, 'csv') : send(response, await page());
}

@Controller('api/reports')
export class ReportsController {
  constructor(
    private readonly reports: ReportsService,
    private readonly books: BooksService,
  ) {}

  @Route.Get('valuation', { ...REPORT, summary: 'Value the stock, now or at a past moment', returns: ValuationDto })
  valuation(@Query() query: ValuationQuery, @Res() response: Response): Promise<void> {
    return answer(response, 'valuation', query, this.reports.valuationCsv(query), () => this.reports.valuation(query));
  }

  @Route.Get('sales', {
    ...REPORT,
    summary: 'Sum up sales, net of returns',
    description: 'What was invoiced less what was credited, with its cost and margin.',
    returns: SalesDto,
  })
  sales(@Query() query: SalesQuery, @Res() response: Response): Promise<void> {
    return answer(response, 'sales', query, this.reports.salesCsv(query), () => this.reports.sales(query));
  }

  @Route.Get('tax', {
    ...REPORT,
    summary: 'Sum up net and tax for each rate',
    description: 'Invoices less credit notes, each on the day of its issue.',
    returns: TaxReportDto,
  })
  tax(@Query() query: TaxReportQuery, @Res() response: Response): Promise<void> {
    return answer(response, 'tax', query, this.books.taxCsv(query), () => this.books.tax(query));
  }

  @Route.Get('receivables', {
    ...REPORT,
    summary: 'List what each customer owes, by how long it is overdue',
    returns: ReceivablesDto,
  })
  receivables(@Query() query: ReceivablesQuery, @Res() response: Response): Promise<void> {
    return answer(response, 'receivables', query, this.books.receivablesCsv(query), () =>
      this.books.receivables(query),
    );
  }

  @Route.Get('reorder', {
    ...REPORT,
    summary: 'Suggest what to buy',
    description: 'Each item with a `supplierId` can be posted as a purchase order.',
    returns: ReorderPage,
  })
  reorder(@Query() query: ReorderQuery, @Res() response: Response): Promise<void> {
    return answer(response, 'reorder', query, this.reports.reorderCsv(query), () => this.reports.reorder(query));
  }
}
