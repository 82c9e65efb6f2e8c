const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];
const show = (value) => (value >= 100 ? Math.round(value).toLocaleString('en') : value.toPrecision(3));

export async function timed(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** Prints the median and range of `values`, and returns the median. */
export function summarise(name, values, unit) {
  const range = values.length > 1 ? ` (${show(Math.min(...values))} to ${show(Math.max(...values))})` : '';
  console.log(`  ${name.padEnd(52)} ${show(median(values))} ${unit}${range}`);
  return median(values);
}

/** Runs the cases in turn, round after round, so that a busy moment of the machine hits all alike. */
export async function interleave(rounds, unit, cases) {
  const results = Object.values(cases).map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, run] of Object.values(cases).entries()) {
      // Else one case's garbage would be collected during the next.
      globalThis.gc();
      results[index].push(await run());
    }
  }
  return Object.keys(cases).map((name, index) => summarise(name, results[index], unit));
}

export function judge(name, value, { atMost = Infinity, atLeast = -Infinity }) {
  const target = atMost < Infinity ? `at most ${show(atMost)}` : `at least ${show(atLeast)}`;
  const verdict = value <= atMost && value >= atLeast ? 'met' : 'MISSED';
  console.log(`  => ${name}: ${show(value)} (${target}) ${verdict}`);
}

/** A case for `interleave`: the median time of `count` calls, one after another. `call` gets 1, 2, 3 and so on. */
export const typicalMs = (count, call) => async () => {
  const times = [];
  while (times.length < count) times.push(await timed(() => call(times.length + 1)));
  return median(times);
};
