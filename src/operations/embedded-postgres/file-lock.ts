import { spawnSync } from 'node:child_process';
import type { FileHandle } from 'node:fs/promises';
import { createRequire } from 'node:module';
import path from 'node:path';
import { codeOf, messageOf, UsageError } from '../../platform/failures.js';
import { openInDataFolder } from './files.js';
import { waitUntil } from './processes.js';

type Mode = 'shared' | 'exclusive';

interface Addon {
  tryLock: (fd: number, options: { shared: boolean }) => boolean;
}

let addon: Addon | undefined;

/** The same through the program `flock`, for 32-bit and POWER Linux. The lock stays with our file when it has ended. */
const WITH_FLOCK: Addon = {
  tryLock(fd, { shared }) {
    const { status, error, stderr } = spawnSync('flock', ['-n', shared ? '-s' : '-x', '3'], {
      stdio: ['ignore', 'ignore', 'pipe', fd],
    });
    if (error || stderr.length > 0) throw error ?? new Error(stderr.toString().trim());
    return status === 0;
  },
};

/**
 * Loaded on first use, so that a platform without locks can still use an external database. The addon is held at 1.5, as
 * 1.6 crashes Node 20.
 */
function loadAddon(): Addon {
  try {
    return (addon ??= createRequire(import.meta.url)('fs-native-extensions') as Addon);
  } catch {
    if (!spawnSync('flock', ['--version']).error) return (addon = WITH_FLOCK);
    throw new UsageError(
      `The embedded PostgreSQL needs file locks, which on ${process.platform}-${process.arch} need the program flock. ` +
        'Install it (it is part of util-linux), or set DATABASE_URL to an external PostgreSQL.',
    );
  }
}

/**
 * A lock that the kernel holds on an empty file, so it counts in every container and ends with its holder. It lasts until
 * its handle is closed, also by every child process that inherited it. The file is never deleted: a new one would be a
 * second lock.
 */
export class FileLock {
  constructor(private readonly file: string) {}

  async tryAcquire(mode: Mode = 'exclusive'): Promise<FileHandle | undefined> {
    const { tryLock } = loadAddon();
    const handle = await openInDataFolder(this.file, 'a+');
    let isLocked = false;
    try {
      isLocked = tryLock(handle.fd, { shared: mode === 'shared' });
    } catch (error) {
      // Windows, and some network file systems, have their own codes for a lock that is taken.
      if (codeOf(error) !== 'EBUSY' && codeOf(error) !== 'EACCES') {
        throw new UsageError(
          `Files in ${path.dirname(this.file)} cannot be locked (${messageOf(error)}), so nothing would keep a second ` +
            'PostgreSQL off them. Move the folder to a local disk and set DATA_DIR, or set DATABASE_URL.',
        );
      }
    } finally {
      if (!isLocked) await handle.close();
    }
    return isLocked ? handle : undefined;
  }

  async acquire(mode: Mode, timeoutMs: number): Promise<FileHandle> {
    let handle: FileHandle | undefined;
    await waitUntil(async () => Boolean((handle = await this.tryAcquire(mode))), timeoutMs);
    if (handle) return handle;
    throw new UsageError(
      `Another process has held ${this.file} for over ${timeoutMs / 1000} s. ` +
        'End the InvenTrack and PostgreSQL processes that use this folder, in every container, and try again.',
    );
  }

  async isFreeFor(mode: Mode): Promise<boolean> {
    const handle = await this.tryAcquire(mode);
    await handle?.close();
    return Boolean(handle);
  }
}
