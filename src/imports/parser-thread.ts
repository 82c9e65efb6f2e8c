import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { Worker } from 'node:worker_threads';
import { codeOf, Failure } from '../platform/failures.js';
import type { ParserInput } from './parser-worker.js';
import type { ParseSummary } from './parser/types.js';

const MEMORY = { maxYoungGenerationSizeMb: 12, maxOldGenerationSizeMb: 384 };

/**
 * Parses a file on a thread of its own, so that requests are answered meanwhile, while `consume` takes the rows. The
 * stream between the two is bounded, so the slower one sets the pace.
 */
export async function parseOnThread(
  workerData: ParserInput,
  consume: (rows: Readable) => Promise<void>,
): Promise<ParseSummary> {
  const worker = new Worker(new URL('./parser-worker.js', import.meta.url), {
    workerData,
    stdout: true,
    resourceLimits: MEMORY,
  });
  try {
    const [[summary]] = await Promise.all([once(worker, 'message') as Promise<[ParseSummary]>, consume(worker.stdout)]);
    return summary;
  } catch (error) {
    if (codeOf(error) !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new Failure('too_large', 'file_too_complex', 'Reading the file takes too much memory. Save it as CSV.');
  } finally {
    await worker.terminate();
  }
}
