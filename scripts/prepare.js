// Builds, with everything installed that tests, linters and benchmarks need.
import { build } from './build.js';

await build({ withDevTools: true });
