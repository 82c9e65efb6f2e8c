import type { Caller } from '../platform/caller.js';
import { Failure } from '../platform/failures.js';

/** A key or token that has been checked. */
export interface Credential {
  caller: Caller;
  /** In milliseconds since 1970. A key has none. */
  expiresAt?: number;
}

export const invalidCredential = (why: string): Failure =>
  new Failure('unauthenticated', 'invalid_credential', `The API key or token ${why}.`);
