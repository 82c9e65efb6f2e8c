import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { lstat, open, readdir, rm } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { codeOf, Unavailable } from './failures.js';

const NAME = /^inventrack-(upload|import)-[\da-f-]{36}$/;
const HOUR_MS = 3_600_000;
/** An upload and its import may take an hour together, so no live process has a file this old. */
const ABANDONED_AFTER_MS = 24 * HOUR_MS;

export function explainFullFolder(error: unknown): unknown {
  if (codeOf(error) !== 'ENOSPC' && codeOf(error) !== 'EDQUOT') return error;
  return new Unavailable('disk_full', "There is no room for the file in the server's temporary folder.", 60);
}

/** Runs `use` with the path of an empty, private file. Only this process can open that path. */
export async function withTemporaryFile<T>(
  purpose: 'upload' | 'import',
  use: (file: string) => Promise<T>,
): Promise<T> {
  const file = path.join(os.tmpdir(), `inventrack-${purpose}-${randomUUID()}`);
  try {
    const handle = await open(file, 'wx', 0o600);
    try {
      // Linux can still open a deleted file by its descriptor, and frees it however the process ends.
      const byDescriptor = `/proc/self/fd/${handle.fd}`;
      if (!existsSync(byDescriptor)) return await use(file);
      await rm(file);
      return await use(byDescriptor);
    } finally {
      await handle.close();
      await rm(file, { force: true });
    }
  } catch (error) {
    throw explainFullFolder(error);
  }
}

/** Deletes, now and then hourly, the files that killed processes have left on other systems or in older releases. */
export function keepTemporaryFolderClean(): void {
  // A folder that cannot be listed holds nothing that could be deleted.
  const clean = (): void => void deleteAbandoned().catch(() => undefined);
  clean();
  setInterval(clean, HOUR_MS).unref();
}

async function deleteAbandoned(): Promise<void> {
  for (const name of await readdir(os.tmpdir())) {
    if (!NAME.test(name)) continue;
    const file = path.join(os.tmpdir(), name);
    try {
      if (Date.now() - (await lstat(file)).mtimeMs > ABANDONED_AFTER_MS) await rm(file);
    } catch {
      // It is another user's, or gone already.
    }
  }
}
