import { pipeline } from 'node:stream/promises';
import { messageOf, UsageError } from '../platform/failures.js';
import { callApi, pairsOf, readAnswer, type ServerOptions } from './api-call.js';
import { ProgressBar } from './progress-bar.js';
import { writeWholeFile } from './whole-file.js';

const EXPORTS = {
  products: '/api/products',
  orders: '/api/orders',
  movements: '/api/stock/movements',
  customers: '/api/customers',
  suppliers: '/api/suppliers',
  invoices: '/api/invoices',
  'credit-notes': '/api/credit-notes',
  payments: '/api/payments',
  refunds: '/api/refunds',
  lots: '/api/lots',
};

interface ExportOptions extends ServerOptions {
  output?: string;
  format?: string;
  filter?: string[];
}

export async function run(what: keyof typeof EXPORTS, options: ExportOptions): Promise<void> {
  const { output } = options;
  const filters = pairsOf(options.filter);
  const format = options.format ?? /\.(csv|json|ndjson)$/i.exec(output ?? '')?.[1]?.toLowerCase() ?? 'ndjson';
  const page = await readAnswer(await callApi(options, { path: EXPORTS[what], query: { ...filters, pageSize: '1' } }));
  if (!('totalCount' in page)) throw new UsageError(page.detail);
  const total = page.totalCount as number;
  const response = await callApi(options, { path: `${EXPORTS[what]}/stream`, query: { ...filters, format } });
  if (response.statusCode !== 200) throw new UsageError((await readAnswer(response)).detail);

  const bar = new ProgressBar();
  async function* counted(): AsyncGenerator<Buffer> {
    let lines = 0;
    for await (const chunk of response.body as AsyncIterable<Buffer>) {
      for (let at = chunk.indexOf(10); at >= 0; at = chunk.indexOf(10, at + 1)) lines++;
      if (output || !process.stdout.isTTY) bar.update('Exporting', lines, total);
      yield chunk;
    }
  }

  try {
    await (output ? writeWholeFile(output, (file) => pipeline(counted, file)) : pipeline(counted, process.stdout));
  } catch (error) {
    throw new UsageError(`The export broke off: ${messageOf(error)}`);
  } finally {
    bar.finish();
  }
  console.error(`Exported ${total} ${what}${output ? ` to ${output}` : ''}.`);
}
