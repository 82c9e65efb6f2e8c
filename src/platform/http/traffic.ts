import type { Http2Session } from 'node:http2';
import type { Server, Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import type { RequestHandler } from 'express';
import { Unavailable } from '../failures.js';

const MAX_CONNECTIONS = 10_000;
const MAX_REQUESTS = 2_000;
const GRACE_MS = 20_000;
const FLUSH_MS = 1_000;

/** Knows the requests under way: to refuse too many, and to wait for them at shutdown. */
@Injectable()
export class Traffic {
  private requests = 0;
  private readonly sockets = new Set<Socket>();
  private readonly sessions = new Set<Http2Session>();
  private readonly draining = new AbortController();

  /** Tells responses that never end by themselves, such as event streams, to end. */
  get stopping(): AbortSignal {
    return this.draining.signal;
  }

  readonly admit: RequestHandler = (request, response, next) => {
    if (this.requests >= MAX_REQUESTS) throw new Unavailable('overloaded', 'Too many requests are under way.');
    if (this.stopping.aborted && request.httpVersionMajor === 1) response.setHeader('Connection', 'close');
    this.requests++;
    response.on('close', () => this.requests--);
    next();
  };

  watch(server: Server): void {
    const track = <T extends Socket | Http2Session>(open: Set<T>, each: T): void => {
      open.add(each);
      each.once('close', () => open.delete(each));
    };
    server.maxConnections = MAX_CONNECTIONS;
    server.on('connection', (socket) => track(this.sockets, socket));
    server.on('session', (session: Http2Session) => track(this.sessions, session));
  }

  /** Stops taking connections, and waits for the requests under way for a limited time. */
  async drain(server: Server): Promise<void> {
    this.draining.abort();
    server.close();
    for (const session of this.sessions) session.close();
    await waitWhile(() => this.requests > 0, GRACE_MS);
    for (const socket of this.sockets) socket.destroySoon();
    await waitWhile(() => this.sockets.size > 0, FLUSH_MS);
    for (const socket of this.sockets) socket.destroy();
  }
}

async function waitWhile(condition: () => boolean, limitMs: number): Promise<void> {
  for (const deadline = Date.now() + limitMs; condition() && Date.now() < deadline;) await sleep(20);
}
