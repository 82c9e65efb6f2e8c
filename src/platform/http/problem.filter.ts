import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException, Logger } from '@nestjs/common';
import type { Response } from 'express';
import { asDatabaseFailure } from '../database/errors.js';
import { Failure, type FailureKind, messageOf } from '../failures.js';
import { isRecord } from '../numbers/exact-json.js';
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

interface Problem {
  status: number;
  code: string;
  detail: string;
  facts?: object;
  retryAfterSeconds?: number;
}

const INTERNAL_ERROR: Problem = {
  status: 500,
  code: 'internal_error',
  detail: 'The server failed. Its log has the cause under this request id.',
};

/** The code is made of the status's name, such as `not_found`. */
function problemWith(status: number, detail: string): Problem {
  return { status, code: (STATUS_CODES[status] ?? 'error').toLowerCase().replace(/\W+/g, '_'), detail };
}

/** Undefined for an error that is a fault of the code. */
function problemOf(error: unknown): Problem | undefined {
  const failure = error instanceof Failure ? error : asDatabaseFailure(error);
  if (failure) return { ...failure, status: STATUS[failure.kind], detail: failure.message };
  if (error instanceof HttpException) {
    const body = error.getResponse();
    const { message, error: reason, ...rest }: Record<string, unknown> = isRecord(body) ? body : { message: body };
    const facts = Object.fromEntries(
      Object.entries(rest).filter(([name]) => name !== 'statusCode' && name !== 'status'),
    );
    const detail =
      [message ?? reason]
        .flat()
        .filter((part) => typeof part === 'string')
        .join('; ') || error.message;
    return { ...problemWith(error.getStatus(), detail), facts };
  }
  // Express and its middleware refuse such things as a path with broken percent-encoding.
  const status = error instanceof Error && 'status' in error ? Number(error.status) : 500;
  return status >= 400 && status < 500 ? problemWith(status, messageOf(error)) : undefined;
}

/** Turns whatever was thrown, anywhere in a request, into problem details. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  private readonly logger = new Logger(ProblemFilter.name);

  catch(error: unknown, host: ArgumentsHost): void {
    const response = host.switchToHttp().getResponse<Response>();
    const problem = problemOf(error);
    if (!problem) this.logger.error(error);
    // Too late for a status. Breaking the connection keeps a cut body from looking whole.
    if (response.headersSent) return void response.destroy(new Error('The response was cut short'));

    const { status, code, detail, facts, retryAfterSeconds } = problem ?? INTERNAL_ERROR;
    const requestId = response.getHeader('X-Request-Id');
    const type = `urn:inventrack:problem:${code}`;
    const json = JSON.stringify({ type, title: STATUS_CODES[status], status, detail, code, requestId, ...facts });
    if (retryAfterSeconds) response.setHeader('Retry-After', retryAfterSeconds);
    if (status === 401) response.setHeader('WWW-Authenticate', 'Bearer realm="InvenTrack"');
    if (status === 408 && response.req.httpVersionMajor === 1) response.setHeader('Connection', 'close');
    // Discarding what is left of the body lets a client that is still sending read the answer.
    response.req.resume();
    send(response.status(status), new Reply(json, 'application/problem+json; charset=utf-8'));
  }
}
