import { Controller, Param, Query, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { Access } from '../platform/caller.js';
import { namedFile, type Reply } from '../platform/http/reply.js';
import { Route } from '../platform/http/route.decorators.js';
import { StatementDto, StatementQuery } from './books.dto.js';
import { BooksService } from './books.service.js';

@ApiTags('Customers')
@Controller('api/customers')
export class StatementsController {
  constructor(private readonly books: BooksService) {}

  @Route.Get(':id/statement', {
    summary: "Read a customer's statement",
    description: 'A balance is invoices − credit notes − payments + refunds.',
    access: Access.Everyone,
    returns: StatementDto,
    errors: { 422: '`statement_too_long`, `too_many_digits`.' },
  })
  get(@Param('id') id: number, @Query() query: StatementQuery): Promise<StatementDto> {
    return this.books.statement(id, query);
  }

  @Route.Get(':id/statement/pdf', {
    summary: "Read a customer's statement as a PDF",
    access: Access.Everyone,
    produces: ['application/pdf'],
    errors: { 422: '`statement_too_long`.' },
  })
  async getPdf(
    @Param('id') id: number,
    @Query() query: StatementQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Reply> {
    return namedFile(response, await this.books.printStatement(id, query));
  }
}
