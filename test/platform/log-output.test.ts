import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

const PROGRAM = `
  import { batchedOutput } from './dist/src/platform/logging/batched-output.js';
  const output = batchedOutput();
  process.stdin.on('data', (count) => {
    for (let line = 1; line <= Number(count); line++) output.write(String(line).padEnd(99) + '\\n');
  });`;

test('every log line comes out while the process lives, also the last of a burst that waited for its reader', async () => {
  const child = spawn(process.execPath, ['--input-type=module', '-e', PROGRAM], { timeout: 30_000 });
  const ended = once(child, 'close');
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  for (const count of [1, 20_005, 1]) {
    child.stdout.pause();
    child.stdin.write(String(count));
    // Longer than the wait for a flush, which then meets a write that is stuck on the full pipe.
    await new Promise((resolve) => setTimeout(resolve, 500));
    child.stdout.resume();
    const numbers = [];
    while (numbers.length < count) numbers.push(Number((await lines.next()).value));
    expect(numbers).toEqual(Array.from({ length: count }, (_, index) => index + 1));
  }
  child.stdin.end();
  expect(await ended).toEqual([0, null]);
});
