import { link, readFile, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { codeOf, UsageError } from '../../failures.js';
import { findProcess } from './processes.js';

export class FolderInUse extends UsageError {
  constructor(folder: string, pid: number) {
    super(
      `The data folder ${folder} is in use by another InvenTrack (process ${pid}). ` +
        'Stop that one, or set DATA_DIR to another folder.',
    );
  }
}

async function identityOf(pid: number): Promise<string | undefined> {
  const found = await findProcess(pid);
  return found && `${pid} ${found.startedAt}`;
}

/** Takes a data folder for this process, and returns the way to give it back. A dead holder's lock is taken over. */
export async function lockFolder(folder: string): Promise<() => Promise<void>> {
  const lockFile = path.join(folder, 'inventrack.lock');
  const draft = `${lockFile}.${process.pid}`;
  await writeFile(draft, (await identityOf(process.pid)) ?? String(process.pid));
  try {
    await claim(lockFile, draft);
  } finally {
    await rm(draft);
  }
  return () => rm(lockFile, { force: true });
}

async function claim(lockFile: string, draft: string): Promise<void> {
  try {
    // A link appears whole or not at all, so nobody reads a half-written lock.
    return await link(draft, lockFile);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
  const read = (): Promise<string> => readFile(lockFile, 'utf8').catch(() => '');
  const holder = await read();
  const pid = parseInt(holder);
  if (holder === (await identityOf(pid))) throw new FolderInUse(path.dirname(lockFile), pid);

  // Removing a dead lock takes a lock of its own, or the slower of two starts would remove the faster one's.
  const takeover = `${lockFile}.takeover`;
  await claim(takeover, draft);
  if ((await read()) === holder) await rm(lockFile, { force: true });
  await rm(takeover);
  await claim(lockFile, draft);
}
