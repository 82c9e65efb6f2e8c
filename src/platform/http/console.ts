import type { ServerResponse } from 'node:http';
import type { Express } from 'express';
import staticCompressed from 'express-static-gzip';
import { packagePath } from '../installation.js';

/** Serves the console's built files. Only these two paths look at the disk, so API requests do not pay for it. */
export function serveConsole(app: Express): void {
  const root = packagePath('dist/web');
  app.get('/', (_request, response) => response.sendFile('index.html', { root, cacheControl: false }));
  // Their names hold a hash of their content.
  const setHeaders = (response: ServerResponse): unknown =>
    response.setHeader('Cache-Control', 'public, max-age=31536000, immutable');
  // The build has compressed them.
  const serveStatic = { redirect: false, setHeaders };
  app.use(
    '/assets',
    staticCompressed(`${root}/assets`, { enableBrotli: true, orderPreference: ['br'], index: false, serveStatic }),
  );
}
