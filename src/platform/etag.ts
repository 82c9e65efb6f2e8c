import { hash } from 'node:crypto';
import { Failure } from './failures.js';
import { currentWork } from './scope.js';

/** A hash of the body itself, so that it covers all that the body shows. */
export function etagOf(body: string | Buffer): string {
  return `"${hash('sha1', body, 'base64url')}"`;
}

/** Whether an `If-Match` or `If-None-Match` header names `etag`. Compressing proxies add the `W/`. */
export function listsEtag(header: string, etag: string): boolean {
  return header.split(',').some((listed) => ['*', etag, `W/${etag}`].includes(listed.trim()));
}

/** Refuses a write whose `If-Match` does not name the resource as it stands. Call it while holding the row's lock. */
export function assertUnchanged(...representations: (object | Buffer)[]): void {
  const ifMatch = currentWork()?.ifMatch;
  if (ifMatch === undefined) return;
  const etags = representations.map((current) => etagOf(Buffer.isBuffer(current) ? current : JSON.stringify(current)));
  if (!etags.some((etag) => listsEtag(ifMatch, etag))) {
    throw new Failure('stale', 'precondition_failed', 'The record has changed since it was read. Read it again.');
  }
}
