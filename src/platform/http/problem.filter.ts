import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException, Logger } from '@nestjs/common';
import type { Response } from 'express';
import { asDatabaseFailure } from '../database/errors.js';
import { Failure, type FailureKind } from '../failures.js';
import { Reply, send } from './reply.js';

const STATUS: Record<FailureKind, number> = {
  invalid: 400,
  unauthenticated: 401,
  forbidden: 403,
  not_found: 404,
  method_not_allowed: 405,
  not_acceptable: 406,
  too_slow: 408,
  conflict: 409,
  gone: 410,
  stale: 412,
  too_large: 413,
  unsupported_type: 415,
  unprocessable: 422,
  rate_limited: 429,
  upstream_failed: 502,
  unavailable: 503,
  upstream_timeout: 504,
};

function asFailure(error: unknown): Failure | undefined {
  if (error instanceof Failure) return error;
  // Express and its middleware refuse such things as a path with broken percent-encoding.
  const status = error instanceof HttpException ? error.getStatus() : (error as { status?: unknown } | null)?.status;
  if (error instanceof Error && typeof status === 'number' && status >= 400 && status < 500) {
    return new Failure('invalid', 'bad_request', error.message);
  }
  return asDatabaseFailure(error);
}

export function problemJson(failure: Failure | undefined, requestId: unknown): { status: number; json: string } {
  const status = failure ? STATUS[failure.kind] : 500;
  const code = failure?.code ?? 'internal_error';
  const detail = failure?.message ?? 'The server failed. Its log has the cause under this request id.';
  const problem = { type: `urn:inventrack:problem:${code}`, title: STATUS_CODES[status], status, detail, code };
  return { status, json: JSON.stringify({ ...problem, requestId, ...failure?.facts }) };
}

/** Turns whatever was thrown, anywhere in a request, into problem details. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  private readonly logger = new Logger(ProblemFilter.name);

  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const failure = asFailure(error);
    if (!failure) this.logger.error(error);
    // Too late for a status. Breaking the connection keeps a cut body from looking whole.
    if (response.headersSent) return void response.destroy(new Error('The response was cut short'));

    const { status, json } = problemJson(failure, response.getHeader('X-Request-Id'));
    if (failure?.retryAfterSeconds) response.setHeader('Retry-After', failure.retryAfterSeconds);
    if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer realm="InvenTrack"');
    if (status === 408 && response.req.httpVersionMajor === 1) response.setHeader('Connection', 'close');
    // Discarding what is left of the body lets a client that is still sending read the answer.
    response.req.resume();
    send(response.status(status), new Reply(json, 'application/problem+json; charset=utf-8'));
  }
}
