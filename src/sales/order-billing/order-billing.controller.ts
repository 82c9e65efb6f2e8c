import { Body, Controller, Param, Res } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { Response } from 'express';
import { CreateCreditNoteDto, CreditNoteDto } from '../../billing/credit-notes/credit-note.dto.js';
import { CustomerPaymentDto, ReceivePaymentDto } from '../../billing/payments/payment.dto.js';
import { Access } from '../../platform/caller.js';
import { namedFile, type Reply } from '../../platform/http/reply.js';
import { Route } from '../../platform/http/route.decorators.js';
import { OrderBillingService } from './order-billing.service.js';

@Controller('api')
export class OrderBillingController {
  constructor(private readonly billing: OrderBillingService) {}

  @ApiTags('Payments')
  @Route.Post('payments', {
    summary: 'Record a payment of a customer, or for an order',
    description: 'A payment in full confirms an order that is held.',
    access: Access.Staff,
    returns: CustomerPaymentDto,
    example: { orderId: 1, amount: 5, method: 'bank transfer', allocations: [] },
    errors: { 409: '`amount_exceeded`, `overpayment`.', 422: '`unknown_reference`, `other_customer`.' },
  })
  receivePayment(@Body() body: ReceivePaymentDto): Promise<CustomerPaymentDto> {
    return this.billing.receivePayment(body);
  }

  @ApiTags('CreditNotes')
  @Route.Post('credit-notes', {
    summary: 'Give a credit without goods',
    access: Access.Staff,
    returns: CreditNoteDto,
    example: { orderId: 1, reason: 'Scratched', lines: [{ lineId: 1, amount: 1 }] },
    errors: { 409: '`amount_exceeded`.', 422: '`unknown_reference`.' },
  })
  credit(@Body() body: CreateCreditNoteDto): Promise<CreditNoteDto> {
    return this.billing.credit(body);
  }

  @ApiTags('Orders')
  @Route.Get('orders/:id/pdf', {
    summary: 'Read an order as a pro forma invoice',
    access: Access.Everyone,
    produces: ['application/pdf'],
  })
  async getProForma(@Param('id') id: number, @Res({ passthrough: true }) response: Response): Promise<Reply> {
    return namedFile(response, await this.billing.printProForma(id));
  }
}
