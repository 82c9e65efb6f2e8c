import { Injectable } from '@nestjs/common';
import type { Caller } from './caller.js';
import { etagOf, listsEtag } from './etag.js';
import { Failure } from './failures.js';
import { currentRequest, runAsSystem } from './scope.js';

/**
 * What is known of the request or job that the running code serves. It reads an `AsyncLocalStorage`, so that a service
 * which injects it can stay a singleton.
 */
@Injectable()
export class RequestContext {
  /** None on a public route, in a command and in most jobs. */
  get caller(): Caller | undefined {
    return currentRequest()?.caller;
  }

  /** Set when the caller is a customer, who sees only what is theirs. */
  get customerId(): number | undefined {
    return this.caller?.customerId;
  }

  /** How the ledger names the caller. */
  get actor(): string {
    return this.caller?.actor ?? 'system';
  }

  /** Aborts when nobody waits for the result any more. */
  get signal(): AbortSignal | undefined {
    return currentRequest()?.signal;
  }

  setCaller(caller: Caller): void {
    currentRequest()!.caller = caller;
  }

  /** Runs `work` without the caller, signal and transaction: for what the caller may not read, or others will share. */
  asSystem<T>(work: () => T): T {
    return runAsSystem(work);
  }

  /**
   * Refuses a write whose `If-Match` is not the ETag of `record`, or of another form in which it can be read. Call it
   * while holding the record's lock.
   */
  checkIfMatch<Dto extends object>(record: Dto, ...otherForms: object[]): Dto {
    if (currentRequest()?.ifMatch === undefined) return record;
    this.checkEtag(...[record, ...otherForms].map((form) => etagOf(JSON.stringify(form))));
    return record;
  }

  /** `checkIfMatch` for what is not JSON. */
  checkEtag(...etags: (string | undefined)[]): void {
    const ifMatch = currentRequest()?.ifMatch;
    if (ifMatch === undefined || etags.some((etag) => etag && listsEtag(ifMatch, etag))) return;
    throw new Failure('stale', 'precondition_failed', 'The record has changed since it was read. Read it again.');
  }
}
