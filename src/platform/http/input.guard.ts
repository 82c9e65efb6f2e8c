import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import { parseDto } from '../validation/parse-dto.js';
import { Endpoint, type EndpointSpec } from './endpoint.js';
import { readJsonBody } from './json-body.js';

class NoFields {}

/**
 * Reads the JSON body, and refuses input that the route does not take. It is a guard and not middleware, so that no body
 * is read before its sender is known to be allowed.
 */
@Injectable()
export class InputGuard implements CanActivate {
  constructor(private readonly reflector: Reflector) {}

  canActivate(context: ExecutionContext): boolean | Promise<boolean> {
    const request = context.getArgByIndex<Request>(0);
    const isRead = request.method === 'GET' || request.method === 'HEAD';
    if (isRead && !request.url.includes('?')) return true;
    return this.check(request, isRead, this.reflector.get(Endpoint, context.getHandler()));
  }

  /** A route with Nest's plain decorators has no `spec`. As in any Nest application, it ignores what it does not ask for. */
  private async check(request: Request, isRead: boolean, spec: EndpointSpec | undefined): Promise<boolean> {
    if (spec && !spec.takesQuery && request.url.includes('?')) await parseDto(NoFields, request.query, 'query');
    const expectsJson = spec ? !spec.consumes : Boolean(request.is(['json', '+json']));
    if (isRead || !expectsJson) return true;
    request.body ??= await readJsonBody(request);
    if (spec && !spec.takesBody) await parseDto(NoFields, request.body, 'body');
    return true;
  }
}
