import { applyDecorators, Controller, HttpStatus, Param, Query, Res, UseInterceptors } from '@nestjs/common';
import { ApiExtraModels, ApiHeader, ApiResponse, ApiTags, refs } from '@nestjs/swagger';
import type { Response } from 'express';
import { Access } from '../platform/caller.js';
import { ProblemDto } from '../platform/http/problem.dto.js';
import { Route } from '../platform/http/route.decorators.js';
import { UploadedPath, UploadInterceptor } from '../platform/http/upload.interceptor.js';
import { ImportJobsService } from './import-jobs.service.js';
import {
  CustomerImportQuery,
  ImportJobDto,
  ImportProblemDto,
  type ImportQuery,
  ImportReportDto,
  ProductImportQuery,
  SupplierImportQuery,
} from './import.dto.js';
import { ImportsService } from './imports.service.js';
import type { TargetName } from './record-kinds.js';

type Answer = Promise<ImportReportDto | ImportJobDto>;

interface Particulars {
  errors?: Record<number, string>;
  /** The example of the header `Prefer`. */
  prefer?: string;
}

const ImportRoute = (
  target: TargetName,
  matchedBy: string,
  example: string,
  { errors, prefer }: Particulars = {},
): MethodDecorator =>
  applyDecorators(
    UseInterceptors(UploadInterceptor),
    Route.Post(`${target}/import`, {
      summary: `Import ${target} from a file`,
      description: `CSV, TSV, XLSX, JSON or NDJSON, as the raw body or the multipart field \`file\`. Rows match by ${matchedBy}.`,
      access: Access.Staff,
      status: HttpStatus.OK,
      takesQuery: true,
      consumes: ['text/csv', 'multipart/form-data', 'application/octet-stream'],
      example,
      returns: ImportReportDto,
      location: ({ id }) => `/api/imports/${id}`,
      errors,
    }),
    ApiResponse({
      status: 422,
      description: 'The file or some rows cannot be used, and nothing was stored. The problem holds the report.',
      content: { 'application/problem+json': { schema: { anyOf: refs(ImportProblemDto, ProblemDto) } } },
    }),
    ApiResponse({ status: 202, description: 'The import is queued. Follow it at `Location`.', type: ImportJobDto }),
    ApiHeader({
      name: 'Prefer',
      description: '`respond-async` imports in the background.',
      schema: { type: 'string', example: prefer },
    }),
  );

@ApiTags('Products')
@ApiExtraModels(ImportProblemDto)
@Controller('api')
export class ImportsController {
  constructor(
    private readonly imports: ImportsService,
    private readonly jobs: ImportJobsService,
  ) {}

  @ImportRoute(
    'products',
    'SKU',
    'sku,name,price,quantity,lot,expiry\nMUG-1,Mug,12.50,40,,\nJAM-1,Jam,3.80,24,L2701,2099-01-31\n',
    { errors: { 409: '`sku_taken`.' } },
  )
  import(
    @UploadedPath() file: string,
    @Query() query: ProductImportQuery,
    @Res({ passthrough: true }) response: Response,
  ): Answer {
    return this.start('products', file, query, response);
  }

  @ImportRoute('customers', 'reference, else email', 'reference,name,email\nC-17,Quay Bakery,hello@quay.example\n')
  importCustomers(
    @UploadedPath() file: string,
    @Query() query: CustomerImportQuery,
    @Res({ passthrough: true }) response: Response,
  ): Answer {
    return this.start('customers', file, query, response);
  }

  // This example runs in the background, so that the next one has an import to follow.
  @ImportRoute('suppliers', 'name', 'name,email,lead time\nLinen Works,sales@linen.example,10\n', {
    prefer: 'respond-async',
  })
  importSuppliers(
    @UploadedPath() file: string,
    @Query() query: SupplierImportQuery,
    @Res({ passthrough: true }) response: Response,
  ): Answer {
    return this.start('suppliers', file, query, response);
  }

  @Route.Get('imports/:id', { summary: 'Follow a background import', access: Access.Readers, returns: ImportJobDto })
  get(@Param('id') id: number): Promise<ImportJobDto> {
    return this.jobs.get(id);
  }

  private start(target: TargetName, file: string, query: ImportQuery, response: Response): Answer {
    if (!/\brespond-async\b/i.test(response.req.get('prefer') ?? '')) return this.imports.import(target, file, query);
    response.status(202).setHeader('Preference-Applied', 'respond-async');
    return this.jobs.submit(target, file, query);
  }
}
