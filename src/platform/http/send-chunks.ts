import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';

/** A client that takes nothing for this long is dropped. */
const STALL_MS = 30_000;

/** Sends a body at the pace at which the client takes it. */
export function sendChunks(
  response: Response,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  compress?: Transform,
): Promise<void> {
  async function* watched(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      const stall = setTimeout(() => response.destroy(new Error('The client stalled')), STALL_MS);
      try {
        yield chunk;
      } finally {
        clearTimeout(stall);
      }
    }
  }
  return compress ? pipeline(watched, compress, response) : pipeline(watched, response);
}
