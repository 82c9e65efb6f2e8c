import { Body, Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { download, STREAM } from '../../platform/http/download.js';
import { namedFile, type Reply } from '../../platform/http/reply.js';
import { Route } from '../../platform/http/route.decorators.js';
import { PageQuery } from '../../platform/paging/page.dto.js';
import {
  CreatePaymentDto,
  InvoiceDto,
  InvoicePage,
  InvoiceQuery,
  InvoiceStreamQuery,
  PaymentDto,
  PaymentPage,
} from './invoice.dto.js';
import { InvoicesService } from './invoices.service.js';

@Controller('api/invoices')
export class InvoicesController {
  constructor(private readonly invoices: InvoicesService) {}

  @Route.Get('', { summary: 'List invoices', access: Access.Everyone, returns: InvoicePage })
  list(@Query() query: InvoiceQuery): Promise<InvoicePage> {
    return this.invoices.list(query);
  }

  @Route.Get('stream', { ...STREAM, summary: 'Export invoices', access: Access.Everyone })
  stream(@Query() query: InvoiceStreamQuery, @Res() response: Response): Promise<void> {
    return download(response, 'invoices', this.invoices.export(query), query.format);
  }

  @Route.Get(':id', { summary: 'Read an invoice', access: Access.Everyone, returns: InvoiceDto })
  get(@Param('id') id: number): Promise<InvoiceDto> {
    return this.invoices.get(id);
  }

  @Route.Get(':id/pdf', { summary: 'Read an invoice as a PDF', access: Access.Everyone, produces: ['application/pdf'] })
  async getPdf(@Param('id') id: number, @Res({ passthrough: true }) response: Response): Promise<Reply> {
    return namedFile(response, await this.invoices.print(id));
  }

  @Route.Post(':id/payments', {
    summary: 'Record a payment',
    access: Access.Staff,
    returns: PaymentDto,
    example: { amount: 10 },
    errors: { 409: '`overpayment`.', 412: 'The invoice has changed.' },
  })
  pay(@Param('id') id: number, @Body() body: CreatePaymentDto): Promise<PaymentDto> {
    return this.invoices.pay(id, body);
  }

  @Route.Get(':id/payments', {
    summary: "List an invoice's payments",
    description: 'Those that were reversed are under `/api/payments` only.',
    access: Access.Everyone,
    returns: PaymentPage,
  })
  listPayments(@Param('id') id: number, @Query() query: PageQuery): Promise<PaymentPage> {
    return this.invoices.listPayments(id, query);
  }

  @Route.Get(':id/payments/:paymentId', {
    summary: 'Read a payment',
    access: Access.Everyone,
    exampleIds: { paymentId: 3 },
    returns: PaymentDto,
  })
  getPayment(@Param('id') id: number, @Param('paymentId') paymentId: number): Promise<PaymentDto> {
    return this.invoices.getPayment(id, paymentId);
  }
}
