import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Conflict, Unprocessable } from '../failures.js';
import { CLEAN_UP_BATCH, CleanUp } from '../jobs/clean-up.js';
import type { Answer, Attempt } from './attempt.js';
import { IdempotencyRepository, keyOf } from './idempotency.repository.js';

/** Ends the work of a request that has been answered before. */
export class AlreadyAnswered extends Error {
  constructor(readonly answer: Answer) {
    super('The request has been answered before');
  }
}

function obstacleTo({ fingerprint }: Attempt, isLocked: boolean, stored?: Attempt & Answer): Error | undefined {
  if (stored && stored.fingerprint !== fingerprint) {
    return new Unprocessable('idempotency_key_reused', 'This Idempotency-Key belongs to another request.');
  }
  if (stored) return new AlreadyAnswered(stored);
  if (isLocked) return undefined;
  const failure = new Conflict('idempotency_key_in_use', 'A request with this Idempotency-Key is still running.');
  return Object.assign(failure, { retryAfterSeconds: 1 });
}

/** The answer commits together with the change. A request that fails stores neither, and so can be tried again. */
@Injectable()
export class IdempotencyService {
  constructor(
    private readonly database: Database,
    private readonly keys: IdempotencyRepository,
    cleanUp: CleanUp,
  ) {
    cleanUp.add(() => keys.deleteExpired(CLEAN_UP_BATCH));
  }

  /** Throws `AlreadyAnswered` for a repeat. */
  runOnce(attempt: Attempt, work: () => Promise<Answer>): Promise<Answer> {
    return this.database.transaction(async () => {
      const [obstacle] = await this.claim([attempt]);
      if (obstacle) throw obstacle;
      const answer = await work();
      this.save([{ ...attempt, ...answer }]);
      return answer;
    });
  }

  /** Keeps the keys for the open transaction. Returns, for each attempt, what keeps it from running. */
  async claim(attempts: Attempt[]): Promise<(Error | undefined)[]> {
    if (attempts.length === 0) return [];
    const [locked, answers] = await Promise.all([this.keys.tryLock(attempts), this.keys.find(attempts)]);
    const stored = new Map(answers.map((answer) => [keyOf(answer), answer]));
    // A transaction gets a lock that it already has, so each is given to one attempt only.
    return attempts.map((attempt) => obstacleTo(attempt, locked.delete(keyOf(attempt)), stored.get(keyOf(attempt))));
  }

  save(answers: (Attempt & Answer)[]): void {
    if (answers.length > 0) this.keys.save(answers);
  }
}
