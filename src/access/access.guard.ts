import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import type { Request } from 'express';
import type { Caller } from '../platform/caller.js';
import { Settings } from '../platform/config/settings.js';
import { Failure } from '../platform/failures.js';
import { endpoints } from '../platform/http/endpoint.js';
import { currentWork } from '../platform/scope.js';
import { parseDto } from '../platform/validation/parse-dto.js';
import { ApiKeysService, digestOf } from './api-keys.service.js';

class NoParameters {}

/** Closes every route that does not declare otherwise. */
@Injectable()
export class AccessGuard implements CanActivate {
  constructor(
    private readonly settings: Settings,
    private readonly keys: ApiKeysService,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.switchToHttp().getRequest<Request>();
    const spec = endpoints.get(context.getHandler());
    if (spec?.access !== 'public') currentWork()!.caller = await this.authenticate(request);
    if (!spec?.takesQuery) parseDto(NoParameters, request.query, 'query');
    return true;
  }

  private async authenticate({ headers }: Request): Promise<Caller> {
    const digest = digestOf(/^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '');
    const { adminApiKey } = this.settings;
    if (adminApiKey && digest === digestOf(adminApiKey)) return { id: 'key:env', actor: 'key:env', role: 'admin' };
    const key = await this.keys.findByDigest(digest);
    if (!key) throw new Failure('unauthenticated', 'unauthenticated', 'Send Authorization: Bearer <API key>.');
    return { id: `key:${key.id}`, actor: `key:${key.id}`, role: key.role };
  }
}
