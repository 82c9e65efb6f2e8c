import 'reflect-metadata';
import { buildProgram } from './cli/program.js';
import { Failure, UsageError } from './platform/failures.js';

try {
  await buildProgram().parseAsync(process.argv.length > 2 ? process.argv : [...process.argv, 'serve']);
} catch (error) {
  console.error(error instanceof UsageError || error instanceof Failure ? error.message : error);
  // A start that failed half-way may have left connections open, which would keep the process alive.
  process.exit(1);
}
