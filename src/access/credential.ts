import type { Caller } from '../platform/caller.js';
import { Failure } from '../platform/failures.js';

/** A key or token that has been checked. */
export interface Credential {
  caller: Caller;
  /** In milliseconds since 1970. A key has none. */
  expiresAt?: number;
}

/** Apart from the invalid ones, since a token that merely ran out is no guess. */
export const expiredCredential = (): Failure =>
  new Failure('unauthenticated', 'expired_credential', 'The token has expired.');

export const invalidCredential = (why: string): Failure =>
  new Failure('unauthenticated', 'invalid_credential', `The API key or token ${why}.`);
