import { applyDecorators, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiBearerAuth, ApiExtension } from '@nestjs/swagger';
import { Access, type AccessRule } from '../caller.js';

const AccessMetadata = Reflector.createDecorator<AccessRule>();

/** Who may call a route, or all routes of a controller. Without it, only admins may. */
export function Roles(access: AccessRule): MethodDecorator & ClassDecorator {
  const documented =
    access === 'public' ? [ApiExtension('x-roles', [])] : [ApiExtension('x-roles', access), ApiBearerAuth()];
  return applyDecorators(AccessMetadata(access), ...documented);
}

export function accessRuleOf(reflector: Reflector, execution: ExecutionContext): AccessRule {
  return reflector.getAllAndOverride(AccessMetadata, [execution.getHandler(), execution.getClass()]) ?? Access.Admin;
}
