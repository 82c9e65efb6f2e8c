import { Controller, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../../platform/caller.js';
import { Route } from '../../platform/http/route.decorators.js';
import { ScanDto, ScanQuery } from './scan.dto.js';
import { ScanService } from './scan.service.js';

@ApiTags('Products')
@Controller('api/scan')
export class ScanController {
  constructor(private readonly scanner: ScanService) {}

  @Route.Get('', {
    summary: 'Find what a scanned code stands for',
    description:
      'A barcode matches in any of its GTIN lengths. A GS1 string may be bracketed, or as a scanner sends it.',
    access: Access.Readers,
    returns: ScanDto,
    errors: { 404: 'Nothing matches.', 409: '`ambiguous_code`.', 422: '`invalid_gs1`.' },
  })
  scan(@Query() { code }: ScanQuery): Promise<ScanDto> {
    return this.scanner.scan(code);
  }
}
