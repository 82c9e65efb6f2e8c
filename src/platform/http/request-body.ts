import type { Request } from 'express';
import { Failure } from '../failures.js';

const BODY_TIMEOUT_MS = 15_000;

export const bodyTooLarge = (maxBytes: number): Failure =>
  new Failure('too_large', 'body_too_large', `The body is larger than ${maxBytes / 1024 / 1024} MB.`);

export const bodyTooSlow = (): Failure => new Failure('too_slow', 'body_too_slow', 'The body arrived too slowly.');

export const bodyCutOff = (): Failure => new Failure('invalid', 'body_incomplete', 'The body broke off.');

/** Refuses a body that the headers already show to be unusable. */
export function assertReadable({ headers }: Request, maxBytes: number): void {
  if (Number(headers['content-length']) > maxBytes) throw bodyTooLarge(maxBytes);
  if ((headers['content-encoding'] ?? 'identity') !== 'identity') {
    throw new Failure('unsupported_type', 'unsupported_encoding', 'Send the body without a Content-Encoding.');
  }
}

/** Reads a small body into memory. */
export function readBody(request: Request, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    assertReadable(request, maxBytes);
    if (request.destroyed) throw bodyCutOff();
    const chunks: Buffer[] = [];
    let size = 0;
    const timer = setTimeout(() => fail(bodyTooSlow()), BODY_TIMEOUT_MS);
    const collect = (chunk: Buffer): void => {
      size += chunk.length;
      if (size > maxBytes) fail(bodyTooLarge(maxBytes));
      else chunks.push(chunk);
    };
    const cutOff = (): void => fail(bodyCutOff());
    const stopReading = (): void => {
      clearTimeout(timer);
      request.off('data', collect).off('close', cutOff).off('aborted', cutOff);
    };
    function fail(failure: Failure): void {
      stopReading();
      reject(failure);
    }
    request.on('data', collect).on('close', cutOff).on('aborted', cutOff);
    request.on('end', () => {
      stopReading();
      resolve(Buffer.concat(chunks));
    });
  });
}
