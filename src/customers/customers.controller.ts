import { Body, Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../platform/caller.js';
import { download, STREAM } from '../platform/http/download.js';
import { Route } from '../platform/http/route.decorators.js';
import {
  CreateCustomerDto,
  CustomerDto,
  CustomerPage,
  CustomerQuery,
  CustomerStreamQuery,
  PatchCustomerDto,
} from './customer.dto.js';
import { CustomersService } from './customers.service.js';

const example = {
  name: 'Harbour Café',
  email: 'orders@harbour.example',
  address: { line1: '12 Harbour Road', city: 'Bristol', postalCode: 'BS1 4QA', country: 'GB' },
};

@Controller('api/customers')
export class CustomersController {
  constructor(private readonly customers: CustomersService) {}

  @Route.Post('', { summary: 'Create a customer', access: Access.Staff, returns: CustomerDto, example })
  create(@Body() body: CreateCustomerDto): Promise<CustomerDto> {
    return this.customers.create(body);
  }

  @Route.Get('', { summary: 'List customers', access: Access.Readers, returns: CustomerPage })
  list(@Query() query: CustomerQuery): Promise<CustomerPage> {
    return this.customers.list(query);
  }

  @Route.Get('stream', { ...STREAM, summary: 'Export customers', access: Access.Readers })
  stream(@Query() query: CustomerStreamQuery, @Res() response: Response): Promise<void> {
    return download(response, 'customers', this.customers.export(query), query.format);
  }

  @Route.Get(':id', { summary: 'Read a customer', access: Access.Readers, returns: CustomerDto })
  get(@Param('id') id: number): Promise<CustomerDto> {
    return this.customers.get(id);
  }

  @Route.Put(':id', { summary: 'Replace a customer', access: Access.Staff, example })
  replace(@Param('id') id: number, @Body() body: CreateCustomerDto): Promise<void> {
    return this.customers.replace(id, body);
  }

  @Route.Patch(':id', { summary: 'Edit a customer', access: Access.Staff, example: { phone: '+44 117 496 0000' } })
  patch(@Param('id') id: number, @Body() body: PatchCustomerDto): Promise<void> {
    return this.customers.patch(id, body);
  }

  @Route.Delete(':id', {
    summary: 'Delete a customer',
    access: Access.Staff,
    exampleIds: { id: 7 },
    errors: { 409: '`customer_in_use`.' },
  })
  delete(@Param('id') id: number): Promise<void> {
    return this.customers.delete(id);
  }
}
