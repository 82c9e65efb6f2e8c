import { Controller, Query, UseInterceptors } from '@nestjs/common';
import { ApiExtraModels, ApiResponse, ApiTags, refs } from '@nestjs/swagger';
import { Access } from '../platform/caller.js';
import { ProblemDto } from '../platform/http/problem.dto.js';
import { Route } from '../platform/http/route.decorators.js';
import { UploadedPath, UploadInterceptor } from '../platform/http/upload.interceptor.js';
import { ImportProblemDto, ImportQuery, ImportReportDto } from './import.dto.js';
import { ImportsService } from './imports.service.js';

@ApiTags('Products')
@ApiExtraModels(ImportProblemDto)
@Controller('api/products')
export class ImportsController {
  constructor(private readonly imports: ImportsService) {}

  @ApiResponse({
    status: 422,
    description: 'The file or some rows cannot be used, and nothing was stored. The problem holds the report.',
    content: { 'application/problem+json': { schema: { anyOf: refs(ImportProblemDto, ProblemDto) } } },
  })
  @Route.Post('import', {
    summary: 'Import products from a file',
    description: 'CSV, TSV, XLSX, JSON or NDJSON, as the raw body or the multipart field `file`. Rows match by SKU.',
    access: Access.Staff,
    acts: true,
    consumes: ['text/csv', 'multipart/form-data', 'application/octet-stream'],
    example: 'sku,name,price,quantity\nMUG-1,Mug,12.50,40\n',
    returns: ImportReportDto,
    errors: { 409: '`sku_taken`.' },
  })
  @UseInterceptors(UploadInterceptor)
  import(@UploadedPath() file: string, @Query() query: ImportQuery): Promise<ImportReportDto> {
    return this.imports.import(file, query);
  }
}
