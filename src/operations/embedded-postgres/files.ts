import { type FileHandle, open, stat } from 'node:fs/promises';
import path from 'node:path';

/** Opens or creates a file in the data folder. Root leaves it to the folder's owner, who would else be locked out. */
export async function openInDataFolder(file: string, flags: 'a' | 'a+'): Promise<FileHandle> {
  const handle = await open(file, flags, 0o600);
  if (process.getuid?.() === 0) {
    const { uid, gid } = await stat(path.dirname(file));
    // Some file systems have no owners.
    await handle.chown(uid, gid).catch(() => undefined);
  }
  return handle;
}
