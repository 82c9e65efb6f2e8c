import { hash } from 'node:crypto';
import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request, Response } from 'express';
import { lastValueFrom, type Observable, of } from 'rxjs';
import { InvalidInput } from '../failures.js';
import type { Answer, Attempt } from '../idempotency/attempt.js';
import { AlreadyAnswered, IdempotencyService } from '../idempotency/idempotency.service.js';
import { isRecord } from '../numbers/exact-json.js';
import { RequestContext } from '../request-context.js';
import { currentRequest } from '../scope.js';
import { Endpoint, type EndpointSpec } from './endpoint.js';
import { Reply } from './reply.js';
import type { RequestWithUpload } from './upload.interceptor.js';

/** The same for two bodies that differ only in spacing or in the order of their keys. */
function fingerprintOf({ originalUrl, body, upload }: RequestWithUpload): string {
  const sorted = (_key: string, value: unknown): unknown =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1))) : value;
  return hash('sha256', `${originalUrl}\n${upload?.digest ?? JSON.stringify(body, sorted)}`, 'base64url');
}

/** Gives a POST's answer its `Location`, and makes the POST safe to repeat under an `Idempotency-Key`. */
@Injectable()
export class PostInterceptor implements NestInterceptor {
  constructor(
    private readonly reflector: Reflector,
    private readonly context: RequestContext,
    private readonly idempotency: IdempotencyService,
  ) {}

  async intercept(context: ExecutionContext, next: CallHandler<{ id: number }>): Promise<Observable<unknown>> {
    const request = context.switchToHttp().getRequest<Request>();
    const response = context.switchToHttp().getResponse<Response>();
    const spec = this.reflector.get(Endpoint, context.getHandler());
    const answer = (result: unknown): Answer => answerOf(result as { id: number }, spec, response);
    let storedByBatch: Answer | undefined;
    const handle = async (): Promise<Answer> => {
      const result = await lastValueFrom(next.handle());
      return storedByBatch ?? answer(result);
    };
    // Keys are kept by caller, so a public route has none.
    const key = spec.secret || !this.context.caller ? undefined : request.get('idempotency-key');
    const attempt = key === undefined ? undefined : this.attemptOf(key, request);
    if (attempt && spec.isBatched)
      currentRequest()!.idempotency = { attempt, answerOf: (result) => (storedByBatch = answer(result)) };
    const answering = attempt && !spec.isBatched ? this.idempotency.runOnce(attempt, handle) : handle();
    const { status, location, body } = await answering.catch((error: unknown) => replay(error, response));
    if (location) response.setHeader('Location', location);
    response.status(status);
    return of(new Reply(body));
  }

  private attemptOf(key: string, request: Request): Attempt {
    if (!/^[ -~]{1,255}$/.test(key)) throw InvalidInput.of('Idempotency-Key', 'must be 1 to 255 ASCII characters');
    return { caller: this.context.caller!.id, key, fingerprint: fingerprintOf(request) };
  }
}

function replay(error: unknown, response: Response): Answer {
  if (!(error instanceof AlreadyAnswered)) throw error;
  response.setHeader('Idempotent-Replayed', 'true');
  return error.answer;
}

function answerOf(result: { id: number }, spec: EndpointSpec, { statusCode: status, req }: Response): Answer {
  const locate = spec.location ?? (({ id }) => (id === undefined ? null : `${req.path.replace(/\/$/, '')}/${id}`));
  return { status, location: status === 200 ? null : locate(result), body: JSON.stringify(result) };
}
