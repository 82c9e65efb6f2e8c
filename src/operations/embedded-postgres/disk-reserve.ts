import { randomBytes } from 'node:crypto';
import { statfsSync, statSync } from 'node:fs';
import { truncate } from 'node:fs/promises';
import path from 'node:path';
import { openInDataFolder } from './files.js';

const MB = 1024 * 1024;
/** PostgreSQL crashes when it cannot add a file of 16 MB to its write-ahead log. */
const WORKING_ROOM = 18 * MB;
/** Enough for a backup to run, and then for a start after a crash. */
const RESERVE = 2 * WORKING_ROOM + 4 * MB;
/** Even a connection that only reads may have to write a small cache file. */
const READING_ROOM = 2 * MB;

/** A file that holds disk space back, because PostgreSQL cannot start on a full disk, not even for a backup. */
export class DiskReserve {
  private readonly file: string;

  constructor(private readonly dataDir: string) {
    this.file = path.join(dataDir, 'disk.reserve');
  }

  /** Space that the reserve has given up does not count as free, as it will be taken back. */
  isDiskFull(): boolean {
    try {
      return this.freeBytes() + this.heldBytes() < RESERVE + WORKING_ROOM;
    } catch {
      return false;
    }
  }

  isWhole(): boolean {
    return this.heldBytes() > RESERVE - MB;
  }

  async releaseForStart(): Promise<void> {
    if (this.isDiskFull()) await this.shrinkTo(0);
  }

  async releaseForCommand(): Promise<void> {
    if (this.isDiskFull()) await this.shrinkTo(RESERVE / 2);
  }

  /** Answers whether there was anything left to give. */
  async releaseForConnection(): Promise<boolean> {
    const held = this.heldBytes();
    await this.shrinkTo(Math.max(0, held - READING_ROOM));
    return held > 0;
  }

  /** Takes back as much as there is room for. */
  async refill(): Promise<void> {
    if (this.isWhole()) return;
    try {
      const missing = RESERVE - this.heldBytes();
      const megabytes = Math.floor(Math.min(missing, this.freeBytes() - READING_ROOM) / MB);
      const reserve = await openInDataFolder(this.file, 'a');
      try {
        // Random, since zeros take no room on a file system that compresses.
        for (let written = 0; written < megabytes; written++) await reserve.write(randomBytes(MB));
      } finally {
        await reserve.close();
      }
    } catch {
      // Something else took the room first. The store works without a reserve, and a later call tries again.
    }
  }

  private async shrinkTo(bytes: number): Promise<void> {
    if (this.heldBytes() > bytes) await truncate(this.file, bytes);
  }

  private heldBytes(): number {
    return statSync(this.file, { throwIfNoEntry: false })?.size ?? 0;
  }

  private freeBytes(): number {
    const { bavail, bsize, blocks, files, ffree } = statfsSync(this.dataDir);
    // A file system that keeps no count of its blocks or files reports a total of 0.
    if (blocks === 0) return Infinity;
    return files > 0 && ffree === 0 ? 0 : bavail * bsize;
  }
}
