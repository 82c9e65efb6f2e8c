import { hash } from 'node:crypto';

/** A hash of the body itself, so that it covers all that the body shows. */
export function etagOf(body: string | Buffer): string {
  return `"${hash('sha1', body, 'base64url')}"`;
}

/** What Caddy and Apache put before an ETag's closing quote when they compress the body. */
const ENCODING_SUFFIXES = /^(-(gzip|zstd|br|deflate))*"$/;

/** Whether an `If-Match` or `If-None-Match` header names `etag`. Compressing proxies add a `W/` or a suffix to it. */
export function listsEtag(header: string, etag: string): boolean {
  const opening = etag.slice(0, -1);
  return header.split(',').some((entry) => {
    const listed = entry.trim().replace(/^W\/"/, '"');
    return listed === '*' || (listed.startsWith(opening) && ENCODING_SUFFIXES.test(listed.slice(opening.length)));
  });
}
