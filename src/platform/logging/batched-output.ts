import { type DestinationStream, pino } from 'pino';

/** When nobody reads the output, lines beyond this are dropped rather than kept in memory. */
const MAX_BUFFERED_BYTES = 16 * 1024 * 1024;
const FLUSH_AFTER_MS = 100;

/** Standard output, in batches. A write for each line would cost as much as a third of a cached read. */
export function batchedOutput(): DestinationStream {
  // pino measures the whole batch again for each line. At 64 KB, that took an eighth of a cached read's time.
  const output = pino.destination({ sync: false, minLength: 12_000, maxWrite: 16_384, maxLength: MAX_BUFFERED_BYTES });
  let timer: NodeJS.Timeout | undefined;

  function flush(): void {
    timer = undefined;
    // pino closes the output as the process ends, and a flush would then throw.
    if (!('destroyed' in output && output.destroyed)) output.flush();
  }

  /** pino's own `periodicFlush` would keep an idle process writing nothing, ten times a second. */
  function flushSoon(): void {
    timer ??= setTimeout(flush, FLUSH_AFTER_MS).unref();
  }

  // A flush does nothing while a write is under way, so lines may have stayed behind.
  output.on('write', (bytes: number) => bytes > 0 && flushSoon());
  return {
    write(line: string): void {
      output.write(line);
      flushSoon();
    },
  };
}
