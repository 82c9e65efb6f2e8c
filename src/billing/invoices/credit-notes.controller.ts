import { Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { namedFile, type Reply } from '../../platform/http/reply.js';
import { Route } from '../../platform/http/route.decorators.js';
import { CreditNoteDto, CreditNotePage } from './credit-note.dto.js';
import { CreditNotesService } from './credit-notes.service.js';
import { BillingDocumentQuery } from './invoice.dto.js';
import { PdfService } from './pdf.service.js';

@Controller('api/credit-notes')
export class CreditNotesController {
  constructor(
    private readonly notes: CreditNotesService,
    private readonly pdf: PdfService,
  ) {}

  @Route.Get('', { summary: 'List credit notes', access: Access.Everyone, returns: CreditNotePage })
  list(@Query() query: BillingDocumentQuery): Promise<CreditNotePage> {
    return this.notes.list(query);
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
    return namedFile(response, await this.pdf.ofCreditNote(id));
  }
}
