import { Body, Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { download, STREAM } from '../../platform/http/download.js';
import { namedFile, type Reply } from '../../platform/http/reply.js';
import { Route } from '../../platform/http/route.decorators.js';
import { AllocationDto, InvoiceShareDto } from '../allocations/allocation.dto.js';
import { CreditNoteDto, CreditNotePage, CreditNoteQuery, CreditNoteStreamQuery } from './credit-note.dto.js';
import { CreditNotesService } from './credit-notes.service.js';

@Controller('api/credit-notes')
export class CreditNotesController {
  constructor(private readonly notes: CreditNotesService) {}

  @Route.Get('', { summary: 'List credit notes', access: Access.Everyone, returns: CreditNotePage })
  list(@Query() query: CreditNoteQuery): Promise<CreditNotePage> {
    return this.notes.list(query);
  }

  @Route.Get('stream', { ...STREAM, summary: 'Export credit notes', access: Access.Everyone })
  stream(@Query() query: CreditNoteStreamQuery, @Res() response: Response): Promise<void> {
    return download(response, 'credit-notes', this.notes.export(query), query.format);
  }

  @Route.Get(':id', { summary: 'Read a credit note', access: Access.Everyone, returns: CreditNoteDto })
  get(@Param('id') id: number): Promise<CreditNoteDto> {
    return this.notes.get(id);
  }

  @Route.Get(':id/pdf', {
    summary: 'Read a credit note as a PDF',
    access: Access.Everyone,
    produces: ['application/pdf'],
  })
  async getPdf(@Param('id') id: number, @Res({ passthrough: true }) response: Response): Promise<Reply> {
    return namedFile(response, await this.notes.print(id));
  }

  @Route.Post(':id/allocations', {
    summary: 'Settle an invoice with what is left of a credit note',
    access: Access.Staff,
    exampleIds: { id: 2 },
    returns: AllocationDto,
    example: { invoiceId: 1, amount: 1 },
    errors: { 409: '`amount_exceeded`, `overpayment`.', 422: '`unknown_reference`, `other_customer`.' },
  })
  allocate(@Param('id') id: number, @Body() body: InvoiceShareDto): Promise<AllocationDto> {
    return this.notes.allocate(id, body);
  }

  @Route.Get(':id/allocations/:allocationId', {
    summary: 'Read an allocation',
    access: Access.Readers,
    exampleIds: { id: 2, allocationId: 7 },
    returns: AllocationDto,
  })
  getAllocation(@Param('id') id: number, @Param('allocationId') allocationId: number): Promise<AllocationDto> {
    return this.notes.getAllocation(id, allocationId);
  }
}
