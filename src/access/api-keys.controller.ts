import { Body, Controller, Param, Query } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import { Access } from '../platform/caller.js';
import { Route } from '../platform/http/route.decorators.js';
import { PageQuery } from '../platform/paging/page.dto.js';
import { ApiKeyDto, ApiKeyPage, CreateApiKeyDto, IssuedApiKeyDto } from './api-key.dto.js';
import { ApiKeysService } from './api-keys.service.js';

@ApiTags('Access')
@Controller('api/api-keys')
export class ApiKeysController {
  constructor(private readonly keys: ApiKeysService) {}

  @Route.Post('', {
    summary: 'Create an API key',
    access: Access.Admin,
    returns: IssuedApiKeyDto,
    secret: true,
    example: { name: 'Web shop', role: 'staff' },
  })
  create(@Body() body: CreateApiKeyDto): Promise<IssuedApiKeyDto> {
    return this.keys.create(body);
  }

  @Route.Get('', { summary: 'List API keys', access: Access.Admin, returns: ApiKeyPage })
  list(@Query() query: PageQuery): Promise<ApiKeyPage> {
    return this.keys.list(query);
  }

  @Route.Get(':id', { summary: 'Read an API key', access: Access.Admin, returns: ApiKeyDto })
  get(@Param('id') id: number): Promise<ApiKeyDto> {
    return this.keys.get(id);
  }

  @Route.Delete(':id', {
    summary: 'Revoke an API key',
    access: Access.Admin,
    exampleIds: { id: 2 },
    errors: { 409: '`last_admin`.' },
  })
  revoke(@Param('id') id: number): Promise<void> {
    return this.keys.revoke(id);
  }
}
