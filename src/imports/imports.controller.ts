import { Controller, HttpStatus, Param, Query, Res, UseInterceptors } from '@nestjs/common';
import { ApiExtraModels, ApiHeader, ApiResponse, ApiTags, refs } from '@nestjs/swagger';
import type { Response } from 'express';
import { Access } from '../platform/caller.js';
import { ProblemDto } from '../platform/http/problem.dto.js';
import { Route } from '../platform/http/route.decorators.js';
import { UploadedPath, UploadInterceptor } from '../platform/http/upload.interceptor.js';
import { ImportJobsService } from './import-jobs.service.js';
import { ImportJobDto, ImportProblemDto, ImportQuery, ImportReportDto } from './import.dto.js';
import { ImportsService } from './imports.service.js';

@ApiTags('Products')
@ApiExtraModels(ImportProblemDto)
@Controller('api')
export class ImportsController {
  constructor(
    private readonly imports: ImportsService,
    private readonly jobs: ImportJobsService,
  ) {}

  @ApiHeader({ name: 'Prefer', description: '`respond-async` imports in the background.' })
  @ApiResponse({ status: 202, description: 'The import is queued. Follow it at `Location`.', type: ImportJobDto })
  @ApiResponse({
    status: 422,
    description: 'The file or some rows cannot be used, and nothing was stored. The problem holds the report.',
    content: { 'application/problem+json': { schema: { anyOf: refs(ImportProblemDto, ProblemDto) } } },
  })
  @Route.Post('products/import', {
    summary: 'Import products from a file',
    description: 'CSV, TSV, XLSX, JSON or NDJSON, as the raw body or the multipart field `file`. Rows match by SKU.',
    access: Access.Staff,
    status: HttpStatus.OK,
    takesQuery: true,
    consumes: ['text/csv', 'multipart/form-data', 'application/octet-stream'],
    example: 'sku,name,price,quantity\nMUG-1,Mug,12.50,40\n',
    returns: ImportReportDto,
    location: ({ id }) => `/api/imports/${id}`,
    errors: { 409: '`sku_taken`.' },
  })
  @UseInterceptors(UploadInterceptor)
  import(
    @UploadedPath() file: string,
    @Query() query: ImportQuery,
    @Res({ passthrough: true }) response: Response,
  ): Promise<ImportReportDto | ImportJobDto> {
    if (!/\brespond-async\b/i.test(response.req.get('prefer') ?? '')) return this.imports.import(file, query);
    response.status(202).setHeader('Preference-Applied', 'respond-async');
    return this.jobs.submit(file, query);
  }

  @Route.Get('imports/:id', { summary: 'Follow a background import', access: Access.Readers, returns: ImportJobDto })
  get(@Param('id') id: number): Promise<ImportJobDto> {
    return this.jobs.get(id);
  }
}
