// A backup is a gzip stream of frames, each a 32-bit length and that many bytes. An empty frame ends a section.
// The sections are the manifest, each table as COPY text, and the waiting jobs. gzip's checksum covers them all.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, messageOf, UsageError } from '../../platform/failures.js';

export const FORMAT = 'inventrack-backup-1';
const MAX_FRAME_BYTES = 256 * 1024 * 1024;

export interface Manifest {
  format: typeof FORMAT;
  /** The schema that the tables have. A restore builds just that, loads it, and then migrates it further. */
  migrations: string[];
  /** Each comes after those that it refers to. */
  tables: { name: string; columns: string[] }[];
  sequences: { name: string; lastValue: string }[];
  queues: string[];
}

export async function* section(chunks: AsyncIterable<Buffer> | Buffer[]): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(chunk.length);
    if (chunk.length > 0) yield Buffer.concat([length, chunk]);
  }
  yield Buffer.alloc(4);
}

async function* readFrames(file: string): AsyncGenerator<Buffer> {
  let pending = Buffer.alloc(0);
  try {
    for await (const chunk of pipeline(createReadStream(file), createGunzip({ chunkSize: 1 << 20 }), () => undefined)) {
      pending = Buffer.concat([pending, chunk as Buffer]);
      while (pending.length >= 4) {
        const end = 4 + pending.readUInt32BE();
        if (end > MAX_FRAME_BYTES) throw new Error('a frame is too long');
        if (end > pending.length) break;
        yield pending.subarray(4, end);
        pending = pending.subarray(end);
      }
    }
  } catch (error) {
    throw codeOf(error) === 'ENOENT' ? new UsageError(`There is no file ${file}.`) : damaged(file, messageOf(error));
  }
}

const damaged = (file: string, why: string): UsageError =>
  new UsageError(`${file} is damaged, or is no InvenTrack backup (${why}). Nothing was restored.`);

export class BackupReader {
  private readonly frames: AsyncGenerator<Buffer>;

  constructor(private readonly file: string) {
    this.frames = readFrames(file);
  }

  async *nextSection(): AsyncGenerator<Buffer> {
    for (;;) {
      const frame = await this.frames.next();
      if (frame.done) throw damaged(this.file, 'it ends too early');
      if (frame.value.length === 0) return;
      yield frame.value;
    }
  }

  async readManifest(): Promise<Manifest> {
    let text = '';
    for await (const frame of this.nextSection()) text += frame.toString();
    if (!text.startsWith(`{"format":"${FORMAT}"`)) throw damaged(this.file, 'its format is not known');
    return JSON.parse(text) as Manifest;
  }

  /** Reads the whole file once, so that a damaged one is refused before any database is touched. */
  static async verify(file: string): Promise<Manifest> {
    let sections = 0;
    for await (const frame of readFrames(file)) if (frame.length === 0) sections++;
    const reader = new BackupReader(file);
    const manifest = await reader.readManifest().finally(() => reader.close());
    if (sections !== manifest.tables.length + 2) throw damaged(file, 'sections are missing');
    return manifest;
  }

  async close(): Promise<void> {
    await this.frames.return(undefined);
  }
}
