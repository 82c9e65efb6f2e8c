import { runExamples } from './support/examples.js';
import { useStore } from './support/store.js';

const api = useStore();

test('the examples succeed as they are given', async () => {
  expect(await runExamples(api)).toEqual([]);
});
