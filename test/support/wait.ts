import { setTimeout as sleep } from 'node:timers/promises';

export { sleep };

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Polls until `probe` gives something truthy, and returns it. */
export async function until(probe, timeoutMs = 30_000) {
  for (const deadline = Date.now() + timeoutMs; Date.now() < deadline; await sleep(25)) {
    const result = await probe();
    if (result) return result;
  }
  throw new Error(`Still not true after ${timeoutMs} ms: ${probe}`);
}

/** How many answers had each status. */
export function tally(answers) {
  const counts = {};
  for (const { status } of answers) counts[status] = (counts[status] ?? 0) + 1;
  return counts;
}

/** Adds in ten-thousandths, so that the test brings no rounding error of its own. */
export const sum = (values) => values.reduce((total, value) => total + Math.round(value * 1e4), 0) / 1e4;
