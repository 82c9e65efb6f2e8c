import { randomUUID } from 'node:crypto';
import { setMaxListeners } from 'node:events';
import type { Request, RequestHandler, Response } from 'express';

import type { Caller } from '../caller.js';
import { clientGone } from '../failures.js';
import type { Log } from '../logging/log.js';
import { runInRequest, type RequestState } from '../scope.js';
import { send } from './reply.js';

const USABLE_REQUEST_ID = /^[ -~]{1,200}$/;

export type RequestObserver = (method: string, route: string, status: number, ms: number) => void;

class HttpRequestState implements RequestState {
  readonly requestId: string;
  readonly ifMatch?: string;
  caller?: Caller;
  private controller?: AbortController;
  private isAbandoned = false;
  private hasEnded = false;
  private cleanUps?: (() => void)[];

  constructor({ headers }: Request) {
    const sent = headers['x-request-id'];
    this.requestId = typeof sent === 'string' && USABLE_REQUEST_ID.test(sent) ? sent : randomUUID();
    this.ifMatch = headers['if-match'];
  }

  /** Made on first use: it is costly, and a cached read never needs one. */
  get signal(): AbortSignal {
    if (!this.controller) setMaxListeners(0, (this.controller = new AbortController()).signal);
    if (this.isAbandoned) this.abandon();
    return this.controller.signal;
  }

  onEnd(cleanUp: () => void): void {
    if (this.hasEnded) cleanUp();
    else (this.cleanUps ??= []).push(cleanUp);
  }

  end(): void {
    this.hasEnded = true;
    this.cleanUps?.forEach((cleanUp) => cleanUp());
  }

  abandon(): void {
    this.isAbandoned = true;
    this.controller?.abort(clientGone());
  }
}

const msSince = (began: number): number => Math.round((performance.now() - began) * 10) / 10;

/** Adds `Server-Timing`. It is shared by all responses, because a closure for each would slow garbage collection. */
function writeTimedHead(this: Response, ...args: Parameters<Response['writeHead']>): Response {
  this.setHeader('Server-Timing', `app;dur=${msSince(this.locals.began as number)}`);
  return (Object.getPrototypeOf(this) as Response).writeHead.apply(this, args);
}

function sendAsJson(this: Response, result: unknown): Response {
  send(this, result);
  return this;
}

/** Opens the request's scope, gives it its id and timing, and logs it when it ends. */
export function requestScope(log: Log, observe: RequestObserver): RequestHandler {
  return (request: Request, response: Response, next) => {
    const began = performance.now();
    const state = new HttpRequestState(request);
    const { method, path } = request;

    response.setHeader('X-Request-Id', state.requestId);
    // Nest sends a handler's result through this method, which Express lets an application replace.
    response.json = sendAsJson;
    response.locals.began = began;
    response.writeHead = writeTimedHead as Response['writeHead'];
    response.on('close', () => {
      const isAborted = !response.writableEnded || undefined;
      if (isAborted) state.abandon();
      state.end();
      const route = (request.route as { path: string } | undefined)?.path;
      observe(route ? method : 'other', route ?? 'other', response.statusCode, performance.now() - began);
      // Neither the query nor any header is logged: either can hold a secret.
      const { requestId, caller } = state;
      log.lines.info(
        { requestId, status: response.statusCode, ms: msSince(began), caller: caller?.id, isAborted },
        `${method} ${path}`,
      );
    });
    runInRequest(state, next);
  };
}
