import { hash } from 'node:crypto';
import type { Caller } from '../platform/caller.js';
import { Failure } from '../platform/failures.js';

/** A key or token that has been checked. */
export interface Credential {
  caller: Caller;
  /** A key has none. `expiresAt` is in milliseconds since 1970. */
  token?: { id: string; expiresAt: number };
  /** Set for a user's token only. */
  userId?: number;
}

/** A hash of a JWT's signed part. The signature is left out, because anyone can rewrite it into another valid one. */
export const tokenIdOf = (jwt: string): string => hash('sha256', jwt.slice(0, jwt.lastIndexOf('.')), 'base64url');

/** An expired token has its own code, so that it is not counted as an attempt to guess one. */
export const expiredCredential = (): Failure =>
  new Failure('unauthenticated', 'expired_credential', 'The token has expired.');

export const invalidCredential = (why: string): Failure =>
  new Failure('unauthenticated', 'invalid_credential', `The API key or token ${why}.`);
