import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { Failure } from '../platform/failures.js';
import { accessRuleOf } from '../platform/http/roles.decorator.js';
import { RequestContext } from '../platform/request-context.js';

/** Applies the route's access rule. */
@Injectable()
export class AuthorizationGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly context: RequestContext,
  ) {}

  canActivate(execution: ExecutionContext): boolean {
    const access = accessRuleOf(this.reflector, execution);
    const role = this.context.caller?.role;
    if (access === 'public' || (role && access.includes(role))) return true;
    throw new Failure('forbidden', 'forbidden', `This needs the role ${access.join(' or ')}.`);
  }
}
