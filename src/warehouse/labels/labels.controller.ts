import { Controller, Param, Query, Res } from '@nestjs/common';
import type { Response } from 'express';
import { Access } from '../../platform/caller.js';
import { namedFile, type Reply } from '../../platform/http/reply.js';
import { Route } from '../../platform/http/route.decorators.js';
import { LabelQuery } from './label.dto.js';
import { LabelsService } from './labels.service.js';

const LABEL = { access: Access.Readers, produces: ['application/pdf'] };

@Controller('api')
export class LabelsController {
  constructor(private readonly labels: LabelsService) {}

  @Route.Get('products/:id/label.pdf', {
    ...LABEL,
    summary: "Print a product's label",
    description: 'With its barcode, or else its SKU.',
  })
  async ofProduct(
    @Param('id') id: number,
    @Query() query: LabelQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Reply> {
    return namedFile(response, await this.labels.ofProduct(id, query));
  }

  @Route.Get('lots/:id/label.pdf', {
    ...LABEL,
    summary: "Print a lot's label",
    description: 'With a GS1 barcode of its product, expiry and code.',
  })
  async ofLot(
    @Param('id') id: number,
    @Query() query: LabelQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<Reply> {
    return namedFile(response, await this.labels.ofLot(id, query));
  }
}
