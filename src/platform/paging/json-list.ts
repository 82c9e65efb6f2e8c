import { createHash, randomUUID } from 'node:crypto';
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { clientGone, codeOf, Unavailable } from '../failures.js';
import { currentRequest } from '../scope.js';

const MAX_CHARACTERS_IN_MEMORY = 256 * 1024;
const MAX_BYTES_ON_DISK = 4 * 1024 ** 3;
const READ_BYTES = 64 * 1024;

/** The total of all lists in this process. */
let bytesOnDisk = 0;

/**
 * The items of an answer, kept as JSON. 500 records can come to hundreds of megabytes, so what does not fit in a small
 * buffer goes to a temporary file, which lasts as long as the request. The file is written synchronously: that is a copy
 * into the system's cache, and rows cannot pile up behind it.
 */
export class JsonList<Item> {
  length = 0;
  private buffer = '';
  private file?: number;
  private fileBytes = 0;
  private isClosed = false;
  private readonly fileHash = createHash('sha1');
  private readonly work = currentRequest();

  add(item: Item): void {
    this.addJson(JSON.stringify(item));
  }

  addJson(json: string): void {
    this.buffer += this.length++ > 0 ? `,${json}` : json;
    if (this.buffer.length > MAX_CHARACTERS_IN_MEMORY) this.flush();
  }

  /** The whole list, unless part of it is on disk. */
  get json(): string | undefined {
    return this.file === undefined ? `[${this.buffer}]` : undefined;
  }

  get byteLength(): number {
    return this.fileBytes + Buffer.byteLength(this.buffer) + '[]'.length;
  }

  get digest(): string {
    return this.fileHash.copy().update(this.buffer).digest('base64url');
  }

  *chunks(): Generator<Buffer> {
    yield Buffer.from('[');
    for (let position = 0; position < this.fileBytes;) {
      if (this.isClosed) throw clientGone();
      const chunk = Buffer.allocUnsafe(READ_BYTES);
      const size = readSync(this.file!, chunk, { position });
      position += size;
      yield chunk.subarray(0, size);
    }
    yield Buffer.from(`${this.buffer}]`);
  }

  private flush(): void {
    const bytes = Buffer.from(this.buffer);
    this.buffer = '';
    if (bytesOnDisk + bytes.length > MAX_BYTES_ON_DISK) {
      throw new Unavailable('overloaded', 'Too many large pages are under way. Ask for a smaller pageSize.', 5);
    }
    try {
      const file = this.file ?? this.open();
      if (this.isClosed) throw clientGone();
      writeFileSync(file, bytes);
    } catch (error) {
      if (codeOf(error) !== 'ENOSPC' && codeOf(error) !== 'EROFS') throw error;
      throw new Unavailable(
        'disk_full',
        'The temporary folder has no room for this page. Ask for a smaller pageSize.',
        60,
      );
    }
    this.fileHash.update(bytes);
    this.fileBytes += bytes.length;
    bytesOnDisk += bytes.length;
  }

  private open(): number {
    const name = path.join(os.tmpdir(), `inventrack-page-${randomUUID()}`);
    const file = (this.file = openSync(name, 'wx+', 0o600));
    // Without a name it is gone once it is closed, even if this process is killed.
    unlinkSync(name);
    this.work?.onEnd?.(() => {
      this.isClosed = true;
      bytesOnDisk -= this.fileBytes;
      closeSync(file);
    });
    return file;
  }
}
