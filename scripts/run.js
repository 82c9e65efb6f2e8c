// Runs the command line from a clone. It stays in this process, so that signals reach the server itself.
// For the same reason `npm start` uses exec; what follows its || is for Windows, which has none.
import { build } from './build.js';

await build({ withDevTools: false });
await import('../dist/src/main.js');
