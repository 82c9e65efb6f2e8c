import express, { type Express } from 'express';
import { packagePath } from '../installation.js';

/** Serves the console's built files. Only these two paths look at the disk, so API requests do not pay for it. */
export function serveConsole(app: Express): void {
  const root = packagePath('dist/web');
  app.get('/', (_request, response) => response.sendFile('index.html', { root, cacheControl: false }));
  // Their names hold a hash of their content.
  const setHeaders = (response: express.Response): unknown =>
    response.setHeader('Cache-Control', 'public, max-age=31536000, immutable');
  app.use('/assets', express.static(`${root}/assets`, { index: false, redirect: false, setHeaders }));
}
