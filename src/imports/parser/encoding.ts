import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import iconv from 'iconv-lite';
import { FileFault } from './types.js';

/** Small, so that a batch of parsed rows dies young. */
const CHUNK_BYTES = 32 * 1024;
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}/g;
// Bytes that Windows-1252 lacks, and its symbols where only a letter of another code page makes sense.
const FOREIGN_BYTES = /[\x81\x8d\x8f\x90\x9d]|[A-Za-z][\x82-\x84\x86-\x89\xa4\xa6\xa8\xaf\xb3\xb8\xb9][a-z\x80-\xff]/;

export const isKnownEncoding = (name: string): boolean =>
  iconv.encodingExists(name) && !/^(base64|hex|__proto__|constructor)$/i.test(name);

function fromMark(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32';
  if (start.startsWith('fffe')) return 'utf-16le';
  return start.startsWith('feff') ? 'utf-16be' : undefined;
}

/** Without a mark, UTF-16 shows by the NUL beside each ASCII character. */
function fromNuls(head: Buffer): string | undefined {
  const sample = [...head.subarray(0, 200)];
  const nulsAt = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (nulsAt(1) > sample.length / 4 && nulsAt(0) < sample.length / 20) return 'utf-16le';
  return nulsAt(0) > sample.length / 4 && nulsAt(1) < sample.length / 20 ? 'utf-16be' : undefined;
}

async function isAllUtf8(file: string): Promise<boolean> {
  let carried = Buffer.alloc(0);
  for await (const chunk of createReadStream(file) as AsyncIterable<Buffer>) {
    const bytes = carried.length > 0 ? Buffer.concat([carried, chunk]) : chunk;
    // The last character may be cut, so it waits for the next chunk.
    let end = bytes.length;
    while (end > bytes.length - 4 && (bytes[end - 1] ?? 0) >= 0x80) if (bytes[--end]! >= 0xc0) break;
    if (!isUtf8(bytes.subarray(0, end))) return false;
    carried = Buffer.from(bytes.subarray(end));
  }
  return isUtf8(carried);
}

/** Windows-1252 fits any bytes, so it is taken only for what looks like Western text. */
async function assertWestern(file: string): Promise<void> {
  const count = { high: 0, inRuns: 0, inUtf8: 0, foreign: 0 };
  const lengthOf = (text: string, pattern: RegExp): number => (text.match(pattern) ?? []).join('').length;
  for await (const text of createReadStream(file, 'latin1') as AsyncIterable<string>) {
    count.high += lengthOf(text, /[\x80-\xff]+/g);
    count.inRuns += lengthOf(text, /[\x80-\xff]{4,}/g);
    count.inUtf8 += lengthOf(text, UTF8_SEQUENCE);
    if (FOREIGN_BYTES.test(text)) count.foreign++;
  }
  const fix = 'Save it as UTF-8, or name its encoding, such as with encoding=windows-1251.';
  if (count.inUtf8 > count.high / 4) {
    throw new FileFault('unknown_encoding', `The file mixes UTF-8 with another encoding. ${fix}`);
  }
  if (count.foreign > 0 || count.inRuns > count.high / 2) {
    throw new FileFault('unknown_encoding', `The file is neither UTF-8, UTF-16 nor Windows-1252. ${fix}`);
  }
}

/** Finds the encoding from the whole file: its one accented letter may be in the last row. */
export async function detectEncoding(file: string, head: Buffer): Promise<string> {
  const wide = fromMark(head) ?? fromNuls(head);
  if (wide) return wide;
  if (head.subarray(0, 64).includes(0)) {
    throw new FileFault('unknown_format', 'The file is not CSV, TSV, XLSX, JSON or NDJSON.');
  }
  if (await isAllUtf8(file)) return 'utf-8';
  await assertWestern(file);
  return 'windows-1252';
}

/** The file's text, without a byte-order mark. `strict` refuses bytes that the encoding does not have. */
export async function* readText(file: string, encoding: string, strict: boolean): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding);
  for await (const chunk of createReadStream(file, { highWaterMark: CHUNK_BYTES }) as AsyncIterable<Buffer>) {
    const text = decoder.write(chunk);
    if (strict && text.includes('\uFFFD')) throw new FileFault('unknown_encoding', `The file is not in ${encoding}.`);
    yield text;
  }
  yield decoder.end() ?? '';
}
