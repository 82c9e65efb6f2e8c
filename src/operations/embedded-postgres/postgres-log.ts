import { type FileHandle, readFile, stat, truncate } from 'node:fs/promises';
import { openInDataFolder } from './files.js';

const MAX_BYTES = 10 * 1024 * 1024;
const KEPT_BYTES = 64 * 1024;

/** A failed statement's message, DETAIL and CONTEXT can all quote users' values, so only the server's own news is logged. */
export const LOG_SETTINGS = {
  log_min_messages: 'log',
  log_error_verbosity: 'terse',
  log_min_error_statement: 'panic',
  log_parameter_max_length: '0',
  log_checkpoints: 'off',
};

/** The file that takes the output of PostgreSQL's programs. */
export class PostgresLog {
  constructor(readonly file: string) {}

  /** For appending, which lets `trim` shorten the file under a running server. */
  open(): Promise<FileHandle> {
    return openInDataFolder(this.file, 'a');
  }

  /** Cuts a log that has grown too long down to its last lines. */
  async trim(): Promise<void> {
    if ((await this.size()) <= MAX_BYTES) return;
    const end = await this.readEnd();
    const log = await this.open();
    try {
      await truncate(this.file);
      await log.write(end.slice(end.indexOf('\n') + 1));
    } finally {
      await log.close();
    }
  }

  /** Empties a log from before `LOG_SETTINGS`, which may hold users' values. */
  async dropFailedStatements(): Promise<void> {
    const size = await this.size();
    if (size > MAX_BYTES || (size > 0 && /\] (ERROR|DETAIL|CONTEXT): /.test(await readFile(this.file, 'utf8')))) {
      await truncate(this.file);
    }
  }

  async lastLines(): Promise<string> {
    return (await this.readEnd()).trimEnd().split('\n').slice(-6).join('\n');
  }

  private async size(): Promise<number> {
    return (await stat(this.file).catch(() => undefined))?.size ?? 0;
  }

  private async readEnd(): Promise<string> {
    const log = await openInDataFolder(this.file, 'a+');
    try {
      const position = Math.max(0, (await log.stat()).size - KEPT_BYTES);
      const { buffer, bytesRead } = await log.read({ buffer: Buffer.alloc(KEPT_BYTES), position });
      return buffer.toString('utf8', 0, bytesRead);
    } finally {
      await log.close();
    }
  }
}
