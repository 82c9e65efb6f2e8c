import { Body, Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { FormatQuery } from '../../platform/export/export.dto.js';
import { download, STREAM } from '../../platform/http/download.js';
import { Route } from '../../platform/http/route.decorators.js';
import { CreateSupplierDto, SupplierDto, SupplierPage, SupplierQuery, PatchSupplierDto } from './supplier.dto.js';
import { SuppliersService } from './suppliers.service.js';

const example = { name: 'Northern Ceramics', email: 'sales@ceramics.example', leadTimeDays: 14 };

@Controller('api/suppliers')
export class SuppliersController {
  constructor(private readonly suppliers: SuppliersService) {}

  @Route.Post('', { summary: 'Create a supplier', access: Access.Staff, returns: SupplierDto, example })
  create(@Body() body: CreateSupplierDto): Promise<SupplierDto> {
    return this.suppliers.create(body);
  }

  @Route.Get('', { summary: 'List suppliers', access: Access.Readers, returns: SupplierPage })
  list(@Query() query: SupplierQuery): Promise<SupplierPage> {
    return this.suppliers.list(query);
  }

  @Route.Get('stream', { ...STREAM, summary: 'Export suppliers', access: Access.Readers })
  stream(@Query() query: FormatQuery, @Res() response: Response): Promise<void> {
    return download(response, 'suppliers', this.suppliers.export(), query.format);
  }

  @Route.Get(':id', { summary: 'Read a supplier', access: Access.Readers, returns: SupplierDto })
  get(@Param('id') id: number): Promise<SupplierDto> {
    return this.suppliers.get(id);
  }

  @Route.Put(':id', { summary: 'Replace a supplier', access: Access.Staff, example })
  replace(@Param('id') id: number, @Body() body: CreateSupplierDto): Promise<void> {
    return this.suppliers.replace(id, body);
  }

  @Route.Patch(':id', { summary: 'Edit a supplier', access: Access.Staff, example: { leadTimeDays: 10 } })
  patch(@Param('id') id: number, @Body() body: PatchSupplierDto): Promise<void> {
    return this.suppliers.patch(id, body);
  }

  @Route.Delete(':id', {
    summary: 'Delete a supplier',
    access: Access.Staff,
    exampleIds: { id: 3 },
    errors: { 409: '`supplier_in_use`.' },
  })
  delete(@Param('id') id: number): Promise<void> {
    return this.suppliers.delete(id);
  }
}
