import { ApiError } from './errors.js';

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 15_000;
/** The server sends a heartbeat every few seconds, so a longer silence means that the connection is dead. */
const SILENCE_MS = 30_000;

export type Body = ReadableStream<Uint8Array<ArrayBuffer>> | null;

/** The lines of a body. It throws if the body breaks off, and leaving the loop cancels the request. */
export async function* linesOf(body: Body, silenceMs?: number): AsyncGenerator<string> {
  if (!body) return;
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();

  let rest = '';
  try {
    for (;;) {
      const timer = silenceMs && setTimeout(() => void reader.cancel().catch(() => undefined), silenceMs);
      const { done, value } = await reader.read().finally(() => clearTimeout(timer));
      if (done) return;
      const lines = (rest + value).split('\n');
      rest = lines.pop() ?? '';
      yield* lines;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

export async function* rowsOf<Row>(open: () => Promise<Body>): AsyncGenerator<Row> {
  for await (const line of linesOf(await open())) yield JSON.parse(line) as Row;
}

function pause(ms: number, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', end);
      resolve();
    };
    const timer = setTimeout(end, ms);
    signal?.addEventListener('abort', end);
  });
}

/** Follows an event stream across lost connections, until `signal` aborts or the server refuses for good. */
export async function* eventsOf<Event extends { id: number }>(
  open: (after: string) => Promise<Body>,
  after: string,
  signal?: AbortSignal,
): AsyncGenerator<Event> {
  for (let pauseMs = FIRST_PAUSE_MS; !signal?.aborted; pauseMs = Math.min(2 * pauseMs, LONGEST_PAUSE_MS)) {
    try {
      for await (const line of linesOf(await open(after), SILENCE_MS)) {
        pauseMs = FIRST_PAUSE_MS;
        if (!line.startsWith('data: ')) continue;
        const event = JSON.parse(line.slice('data: '.length)) as Event;
        after = `${event.id}`;
        yield event;
      }
    } catch (error) {
      if (error instanceof ApiError && error.status < 500 && error.status !== 429) throw error;
    }
    if (!signal?.aborted) await pause(pauseMs, signal);
  }
}
