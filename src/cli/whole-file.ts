import { once } from 'node:events';
import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import type { Writable } from 'node:stream';

/** Writes a draft, which gets the file's name only when it is whole. */
export async function writeWholeFile(
  file: string,
  write: (draft: Writable) => Promise<void>,
  mode?: number,
): Promise<void> {
  const draft = `${file}.part`;
  // A draft that was left behind would keep its own owner and mode.
  await rm(draft, { force: true });
  const stream = createWriteStream(draft, { flags: 'wx', mode, flush: true });
  await once(stream, 'open');
  try {
    await write(stream);
    await rename(draft, file);
  } catch (error) {
    stream.destroy();
    await rm(draft, { force: true });
    throw error;
  }
}
