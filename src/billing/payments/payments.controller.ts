import { Body, Controller, HttpStatus, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { download, STREAM } from '../../platform/http/download.js';
import { Route } from '../../platform/http/route.decorators.js';
import { AllocationDto, InvoiceShareDto } from '../allocations/allocation.dto.js';
import {
  CustomerPaymentDto,
  CustomerPaymentPage,
  PaymentQuery,
  PaymentStreamQuery,
  ReversalDto,
} from './payment.dto.js';
import { PaymentsService } from './payments.service.js';

@Controller('api/payments')
export class PaymentsController {
  constructor(private readonly payments: PaymentsService) {}

  @Route.Get('', { summary: 'List payments', access: Access.Everyone, returns: CustomerPaymentPage })
  list(@Query() query: PaymentQuery): Promise<CustomerPaymentPage> {
    return this.payments.list(query);
  }

  @Route.Get('stream', { ...STREAM, summary: 'Export payments', access: Access.Everyone })
  stream(@Query() query: PaymentStreamQuery, @Res() response: Response): Promise<void> {
    return download(response, 'payments', this.payments.export(query), query.format);
  }

  @Route.Get(':id', { summary: 'Read a payment', access: Access.Everyone, returns: CustomerPaymentDto })
  get(@Param('id') id: number): Promise<CustomerPaymentDto> {
    return this.payments.get(id);
  }

  @Route.Post(':id/allocations', {
    summary: 'Settle an invoice with what is left of a payment',
    access: Access.Staff,
    exampleIds: { id: 2 },
    returns: AllocationDto,
    example: { invoiceId: 1, amount: 1 },
    errors: {
      409: '`amount_exceeded`, `overpayment`, `payment_reversed`.',
      422: '`unknown_reference`, `other_customer`.',
    },
  })
  allocate(@Param('id') id: number, @Body() body: InvoiceShareDto): Promise<AllocationDto> {
    return this.payments.allocate(id, body);
  }

  @Route.Get(':id/allocations/:allocationId', {
    summary: 'Read an allocation',
    access: Access.Readers,
    returns: AllocationDto,
  })
  getAllocation(@Param('id') id: number, @Param('allocationId') allocationId: number): Promise<AllocationDto> {
    return this.payments.getAllocation(id, allocationId);
  }

  @Route.Post(':id/reverse', {
    summary: 'Reverse a payment',
    description: 'Opens its invoices again. Repeating it changes nothing.',
    access: Access.Staff,
    status: HttpStatus.OK,
    returns: CustomerPaymentDto,
    example: { reason: 'Mistyped' },
    errors: { 409: '`payment_refunded`.' },
  })
  reverse(@Param('id') id: number, @Body() body: ReversalDto): Promise<CustomerPaymentDto> {
    return this.payments.reverse(id, body);
  }
}
