// npm run bench [-- case ...]. docs/performance.md explains the method.
import 'reflect-metadata';
import os from 'node:os';
import { tenTimesTheBooks } from './books.js';
import { fanOut } from './dashboard.js';
import * as files from './files.js';
import { tenTimesTheLedger, tenTimesTheShop } from './growth.js';
import { ordering } from './orders.js';
import { productReads, readsUnderBulkWork } from './reads.js';
import { firstStart, idling } from './running.js';
import { mixedLoad } from './soak.js';
import { closeLab } from './support/lab.js';

const cases = {
  reads: productReads,
  orders: ordering,
  dashboard: fanOut,
  busy: readsUnderBulkWork,
  export: files.exporting,
  import: files.importing,
  million: files.millionRows,
  growth: tenTimesTheShop,
  ledger: tenTimesTheLedger,
  books: tenTimesTheBooks,
  start: firstStart,
  idle: idling,
  soak: mixedLoad,
};

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => closeLab().finally(() => process.exit(1)));
try {
  const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(cases);
  const unknown = chosen.find((name) => !cases[name]);
  if (unknown) throw new Error(`There is no case ${unknown}. The cases are ${Object.keys(cases).join(', ')}.`);
  console.log(`${os.availableParallelism()} × ${os.cpus()[0].model}, Node ${process.version}. Medians, with ranges.`);
  for (const name of chosen) {
    console.log(`\n${name}`);
    await cases[name]();
  }
} finally {
  await closeLab();
}
