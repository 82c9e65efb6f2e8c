import { open } from 'node:fs/promises';
import { csvSource } from './csv-source.js';
import { detectEncoding, readText } from './encoding.js';
import type { LayoutOf } from './find-header.js';
import { jsonSource, looksLikeJson } from './json-source.js';
import { FileFault, type ParseOptions, type Source } from './types.js';

const OTHER_FORMATS: [RegExp, string][] = [
  [/^d0cf11e0/, 'an old Excel workbook (.xls), or one with a password. Save it as XLSX or CSV'],
  [/^1f8b/, 'compressed with gzip. Unpack it first'],
  [/^25504446/, 'a PDF. Export the data as CSV or XLSX'],
];

const MARKUP = /^\s*<(?:\?xml|!doctype|html|table|meta|head)\b/i;

async function readHead(file: string): Promise<Buffer> {
  const handle = await open(file);
  try {
    const { buffer, bytesRead } = await handle.read(Buffer.alloc(512), 0, 512, 0);
    return buffer.subarray(0, bytesRead);
  } finally {
    await handle.close();
  }
}

/** Tells a file's format from its content alone: names and media types are too often wrong. */
export async function openSource(
  file: string,
  options: ParseOptions,
  layoutOf: LayoutOf,
  warn: (message: string) => void,
): Promise<Source> {
  const head = await readHead(file);
  const magic = head.toString('hex', 0, 4);
  if (magic === '504b0304') return (await import('./xlsx-source.js')).xlsxSource(file, options, layoutOf, warn);
  const other = OTHER_FORMATS.find(([pattern]) => pattern.test(magic));
  if (other) throw new FileFault('unknown_format', `The file is ${other[1]}.`);

  const encoding = options.encoding ?? (await detectEncoding(file, head));
  if (!options.encoding && encoding === 'windows-1252') {
    warn('The file was read as Windows-1252. If letters look wrong, import it again with encoding=<name>.');
  }
  const read = (): AsyncGenerator<string> => readText(file, encoding, options.encoding !== undefined);
  let start = '';
  for await (const text of read()) if ((start += text).length > 60_000) break;
  if (MARKUP.test(start)) {
    const what = 'HTML or XML, which some programs save under the name .xls';
    throw new FileFault('unknown_format', `The file is ${what}. Open it in a spreadsheet, and save it as XLSX or CSV.`);
  }
  return looksLikeJson(start) ? jsonSource(read(), start) : csvSource(read, start, layoutOf);
}
