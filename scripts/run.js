// Runs the command line from a clone. It stays in this process, so that signals reach the server itself.
await import('./prepare.js');
await import('../dist/src/main.js');
