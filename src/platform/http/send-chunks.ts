import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'express';

/** A client that takes nothing for this long is dropped. */
const STALL_MS = 30_000;

/** Sends a body at the pace at which the client takes it. */
export async function sendChunks(
  response: Response,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  compress?: Transform,
): Promise<void> {
  let waitsForClient = false;
  // It runs until the last byte has left, since what the chunks come from is held for that long.
  const stall = setTimeout(() => {
    if (waitsForClient) response.destroy(new Error('The client stalled'));
  }, STALL_MS);
  const waitForClient = (): void => {
    waitsForClient = true;
    stall.refresh();
  };
  async function* watched(): AsyncGenerator<Buffer> {
    for await (const chunk of chunks) {
      waitForClient();
      yield chunk;
      waitsForClient = false;
    }
    waitForClient();
  }
  try {
    await (compress ? pipeline(watched, compress, response) : pipeline(watched, response));
  } finally {
    clearTimeout(stall);
  }
}
