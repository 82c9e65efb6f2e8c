import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { Conflict, Failure } from '../failures.js';
import { CLEAN_UP_BATCH, CleanUp } from '../jobs/clean-up.js';
import { type Answer, type Attempt, IdempotencyRepository } from './idempotency.repository.js';

@Injectable()
export class IdempotencyService {
  constructor(
    private readonly database: Database,
    private readonly keys: IdempotencyRepository,
    cleanUp: CleanUp,
  ) {
    cleanUp.add(() => keys.deleteExpired(CLEAN_UP_BATCH));
  }

  /** The answer commits together with the change. A request that fails stores neither, and so can be tried again. */
  runOnce(attempt: Attempt, work: () => Promise<Answer>): Promise<Answer & { isReplay: boolean }> {
    return this.database.transaction(async () => {
      const [isLocked, stored] = await Promise.all([this.keys.tryLock(attempt), this.keys.find(attempt)]);
      if (stored && stored.fingerprint !== attempt.fingerprint) {
        throw new Failure(
          'unprocessable',
          'idempotency_key_reused',
          'This Idempotency-Key belongs to another request.',
        );
      }
      if (stored) return { ...stored, isReplay: true };
      if (!isLocked) {
        const failure = new Conflict('idempotency_key_in_use', 'A request with this Idempotency-Key is still running.');
        throw Object.assign(failure, { retryAfterSeconds: 1 });
      }
      const answer = await work();
      this.keys.save(attempt, answer);
      return { ...answer, isReplay: false };
    });
  }
}
