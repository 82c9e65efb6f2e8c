import { once } from 'node:events';
import { Injectable } from '@nestjs/common';
import type { Response } from 'express';
import { asDatabaseFailure } from '../../platform/database/errors.js';
import { abortable } from '../../platform/deadline.js';
import { Failure, Unavailable } from '../../platform/failures.js';
import { Traffic } from '../../platform/http/traffic.js';
import { RequestContext } from '../../platform/request-context.js';

const MAX_STREAMS = 500;
const HEARTBEAT_MS = 5_000;
/** A reader that has not taken one batch in this time is dropped. It can resume from its last event. */
const STALL_MS = 10_000;

interface Message {
  id: number;
  type: string;
}

/** Sends server-sent events. */
@Injectable()
export class EventStreams {
  private open = 0;

  constructor(
    private readonly context: RequestContext,
    private readonly traffic: Traffic,
  ) {}

  /** `batches` must yield now and then even without events, for heartbeats and for noticing the end. */
  async send(response: Response, batches: AsyncIterable<Message[]>): Promise<void> {
    if (this.open >= MAX_STREAMS)
      throw new Unavailable('too_many_streams', `${MAX_STREAMS} event streams are open.`, 5);
    // Keeps nginx from holding events back.
    response.setHeader('X-Accel-Buffering', 'no').setHeader('Content-Type', 'text/event-stream; charset=utf-8');
    this.open++;
    try {
      if (response.req.method !== 'HEAD') await this.pump(response, batches);
    } catch (error) {
      // A failure such as a revoked key just ends the stream. The client gets the reason when it connects again.
      if (!(error instanceof Failure || asDatabaseFailure(error))) throw error;
    } finally {
      this.open--;
    }
    if (!response.destroyed) response.end();
  }

  private async pump(response: Response, batches: AsyncIterable<Message[]>): Promise<void> {
    const gone = this.context.signal;
    let sentAt = Date.now();
    response.write(': connected\n\n');
    for await (const messages of batches) {
      if (gone?.aborted || this.traffic.stopping.aborted) return;
      if (messages.length === 0 && Date.now() - sentAt < HEARTBEAT_MS) continue;
      const text = messages.map((each) => `id: ${each.id}\nevent: ${each.type}\ndata: ${JSON.stringify(each)}\n\n`);
      sentAt = Date.now();
      if (response.write(text.join('') || ': heartbeat\n\n')) continue;
      try {
        await abortable(once(response, 'drain', { signal: AbortSignal.timeout(STALL_MS) }), gone);
      } catch {
        return void response.destroy();
      }
    }
  }
}
