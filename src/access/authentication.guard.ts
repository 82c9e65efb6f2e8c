import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import type { Caller } from '../platform/caller.js';
import { Settings } from '../platform/config/settings.js';
import { Failure } from '../platform/failures.js';
import { accessRuleOf } from '../platform/http/roles.decorator.js';
import { RequestContext } from '../platform/request-context.js';
import type { Credential } from './credential.js';
import { CredentialsService } from './credentials.service.js';
import { RateLimiter } from './rate-limiter.js';

/** Finds the caller of every route that is not declared public, and counts the request against their rate limit. */
@Injectable()
export class AuthenticationGuard implements CanActivate {
  private readonly requests?: RateLimiter;

  constructor(
    private readonly reflector: Reflector,
    private readonly context: RequestContext,
    { rateLimitPerMinute }: Settings,
    private readonly credentials: CredentialsService,
  ) {
    const detail = `A credential may make ${rateLimitPerMinute} requests a minute.`;
    if (rateLimitPerMinute > 0) this.requests = new RateLimiter(rateLimitPerMinute, detail);
  }

  async canActivate(execution: ExecutionContext): Promise<boolean> {
    if (accessRuleOf(this.reflector, execution) === 'public') return true;
    const { caller } = await this.credentialOf(execution.getArgByIndex<Request>(0));
    this.context.setCaller(caller);
    this.requests?.use(caller.id);
    return true;
  }

  async identify(request: Request): Promise<Caller> {
    return (await this.credentialOf(request)).caller;
  }

  credentialOf(request: Request): Promise<Credential> {
    const secret = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (!secret)
      throw new Failure('unauthenticated', 'unauthenticated', 'Send Authorization: Bearer <API key or token>.');
    return this.credentials.identify(secret, () => request.ip);
  }
}
