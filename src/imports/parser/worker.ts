// The entry point of the parser's thread. Rows leave on its stdout, which waits while the database is behind.
import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { FileParser } from './file-parser.js';
import type { ParseOptions } from './types.js';

export interface ParserInput {
  file: string;
  options: ParseOptions;
  /** One shared number: the rows read so far. */
  progress: Int32Array;
}

const { file, options, progress } = workerData as ParserInput;
const parser = new FileParser(file, options);
for await (const text of parser.parse()) {
  Atomics.store(progress, 0, parser.summary.rows);
  if (text && !process.stdout.write(text)) await once(process.stdout, 'drain');
}
parentPort?.postMessage(parser.summary);
