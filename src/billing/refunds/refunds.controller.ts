import { Body, Controller, HttpStatus, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { download, STREAM } from '../../platform/http/download.js';
import { Route } from '../../platform/http/route.decorators.js';
import { ReversalDto } from '../payments/payment.dto.js';
import { CreateRefundDto, RefundDto, RefundPage, RefundQuery, RefundStreamQuery } from './refund.dto.js';
import { RefundsService } from './refunds.service.js';

@Controller('api/refunds')
export class RefundsController {
  constructor(private readonly refunds: RefundsService) {}

  @Route.Post('', {
    summary: 'Record a refund',
    description: 'Of what is unallocated of a payment, or owed on a credit note.',
    access: Access.Staff,
    returns: RefundDto,
    example: { paymentId: 2, amount: 1 },
    errors: { 409: '`amount_exceeded`, `payment_reversed`.', 422: '`unknown_reference`.' },
  })
  create(@Body() body: CreateRefundDto): Promise<RefundDto> {
    return this.refunds.create(body);
  }

  @Route.Get('', { summary: 'List refunds', access: Access.Everyone, returns: RefundPage })
  list(@Query() query: RefundQuery): Promise<RefundPage> {
    return this.refunds.list(query);
  }

  @Route.Get('stream', { ...STREAM, summary: 'Export refunds', access: Access.Everyone })
  stream(@Query() query: RefundStreamQuery, @Res() response: Response): Promise<void> {
    return download(response, 'refunds', this.refunds.export(query), query.format);
  }

  @Route.Get(':id', { summary: 'Read a refund', access: Access.Everyone, returns: RefundDto })
  get(@Param('id') id: number): Promise<RefundDto> {
    return this.refunds.get(id);
  }

  @Route.Post(':id/reverse', {
    summary: 'Reverse a refund',
    description: 'Repeating it changes nothing.',
    access: Access.Staff,
    status: HttpStatus.OK,
    returns: RefundDto,
    example: { reason: 'Mistyped' },
  })
  reverse(@Param('id') id: number, @Body() body: ReversalDto): Promise<RefundDto> {
    return this.refunds.reverse(id, body);
  }
}
