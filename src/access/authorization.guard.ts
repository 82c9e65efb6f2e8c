import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Access, type AccessRule } from '../platform/caller.js';
import { Failure } from '../platform/failures.js';
import { endpoints } from '../platform/http/endpoint.js';
import { RequestContext } from '../platform/request-context.js';

/** Applies the route's access rule. A route that declares none is for admins only. */
@Injectable()
export class AuthorizationGuard implements CanActivate {
  constructor(private readonly context: RequestContext) {}

  canActivate(context: ExecutionContext): boolean {
    const access: AccessRule = endpoints.get(context.getHandler())?.access ?? Access.Admin;
    const role = this.context.caller?.role;
    if (access === 'public' || (role && access.includes(role))) return true;
    throw new Failure('forbidden', 'forbidden', `This needs the role ${access.join(' or ')}.`);
  }
}
