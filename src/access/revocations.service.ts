import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { CustomersService } from '../customers/customers.service.js';
import { Caches } from '../platform/cache/caches.js';
import type { ReadCache } from '../platform/cache/read-cache.js';
import { ALL_CREDENTIALS } from '../platform/caller.js';
import { ChangeLog } from '../platform/changes/change-log.js';
import { Settings } from '../platform/config/settings.js';
import { Database } from '../platform/database/database.js';
import { Failure } from '../platform/failures.js';
import { CLEAN_UP_BATCH, CleanUp } from '../platform/jobs/clean-up.js';
import type { Credential } from './credential.js';
import { RevocationsRepository } from './revocations.repository.js';

const CACHE_BYTES = 4 * 1024 * 1024;
/** A revocation outlives its token by this much, for a process whose clock is behind. */
const CLEAN_UP_MARGIN_MS = 5 * 60_000;
/** A provider may name an expiry that no date can hold. */
const LATEST_EXPIRY = Date.UTC(9999, 0);

/** Ends tokens before they expire. */
@Injectable()
export class RevocationsService {
  /** This is separate from the cache of credentials, so that a sign-out drops one entry however the signature is spelled. */
  private readonly cache: ReadCache<{ isRevoked: boolean }>;

  constructor(
    private readonly database: Database,
    private readonly changes: ChangeLog,
    private readonly settings: Settings,
    private readonly customers: CustomersService,
    private readonly revocations: RevocationsRepository,
    caches: Caches,
    cleanUp: CleanUp,
  ) {
    this.cache = caches.create('token', CACHE_BYTES);
    cleanUp.add(() => revocations.deleteExpiredBefore(new Date(Date.now() - CLEAN_UP_MARGIN_MS), CLEAN_UP_BATCH));
  }

  statusOf(tokenId: string): Promise<{ isRevoked: boolean }> {
    return this.cache.get(tokenId, async () => ({ isRevoked: await this.revocations.isTokenRevoked(tokenId) })).value;
  }

  async logOut({ caller, token }: Credential): Promise<void> {
    if (!token) {
      const advice =
        caller.id === 'key:env'
          ? 'To revoke this one, change the setting ADMIN_API_KEY and restart.'
          : `An admin can revoke this one with DELETE /api/api-keys/${caller.id.replace('key:', '')}.`;
      throw new Failure('unprocessable', 'not_a_token', `An API key cannot log out. ${advice}`);
    }
    await this.database.transaction(async () => {
      const isNew = await this.revocations.revokeToken(token.id, new Date(Math.min(token.expiresAt, LATEST_EXPIRY)));
      if (isNew) this.changes.record('token.revoked', { caller: caller.id }, { subject: `token:${token.id}` });
    });
  }

  async revokeOfCustomer(id: number): Promise<void> {
    const validFrom = await this.database.transaction(async () => {
      await this.customers.lockForEdit(id);
      // A provider dates its tokens in whole seconds, so all of the present second must count as before.
      const nextSecond = (Math.floor(Date.now() / 1000) + 1) * 1000;
      await this.revocations.revokeOfCustomer(id, new Date(nextSecond));
      this.changes.record('customer.tokens_revoked', { id }, { subject: ALL_CREDENTIALS });
      return nextSecond;
    });
    // Waiting out that second lets a token work that the provider makes right after the answer. Timers can fire early.
    if (this.settings.oidc) await sleep(Math.max(0, validFrom - Date.now()) + 5);
  }
}
