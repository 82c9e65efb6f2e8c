import type { CanActivate, ExecutionContext } from '@nestjs/common';
import type { Request } from 'express';
import { parseDto } from '../validation/parse-dto.js';
import { endpoints } from './endpoint.js';

class NoParameters {}

/** Refuses query parameters on a route that takes none. Where a route does, its DTO refuses the unknown ones. */
export class NoQueryGuard implements CanActivate {
  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = context.getArgByIndex<Request>(0);
    if (request.url.includes('?') && !endpoints.get(context.getHandler())?.takesQuery) {
      await parseDto(NoParameters, request.query, 'query');
    }
    return true;
  }
}
