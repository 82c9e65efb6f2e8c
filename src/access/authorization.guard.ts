import type { CanActivate, ExecutionContext } from '@nestjs/common';
import { Access, type AccessRule } from '../platform/caller.js';
import { Failure } from '../platform/failures.js';
import { endpoints } from '../platform/http/endpoint.js';
import { currentWork } from '../platform/scope.js';

/** Applies the route's access rule. A route that declares none is for admins only. */
export class AuthorizationGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const access: AccessRule = endpoints.get(context.getHandler())?.access ?? Access.Admin;
    const role = currentWork()?.caller?.role;
    if (access === 'public' || (role && access.includes(role))) return true;
    throw new Failure('forbidden', 'forbidden', `This needs the role ${access.join(' or ')}.`);
  }
}
