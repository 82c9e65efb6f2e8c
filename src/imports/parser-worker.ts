// The entry point of the parser's thread. Rows leave on its stdout, which waits while the database is behind.
import { once } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { FileParser } from './parser/file-parser.js';
import type { RecordKind } from './parser/record-kind.js';
import type { ParseOptions } from './parser/types.js';
import type { TargetName } from './record-kinds.js';

export interface ParserInput {
  file: string;
  target: TargetName;
  options: ParseOptions;
  /** One shared number: the rows read so far. */
  progress: Int32Array;
}

/** Each import starts a thread, so that loads no more than it needs. */
const LOAD_KIND: Record<TargetName, () => Promise<RecordKind>> = {
  products: async () => (await import('./products/product-kind.js')).PRODUCT_KIND,
  customers: async () => (await import('./contacts/customer-kind.js')).CUSTOMER_KIND,
  suppliers: async () => (await import('./contacts/supplier-kind.js')).SUPPLIER_KIND,
};

const { file, target, options, progress } = workerData as ParserInput;
const parser = new FileParser(file, await LOAD_KIND[target](), options);
for await (const text of parser.parse()) {
  Atomics.store(progress, 0, parser.summary.rows);
  if (text && !process.stdout.write(text)) await once(process.stdout, 'drain');
}
parentPort?.postMessage(parser.summary);
