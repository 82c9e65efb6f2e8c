import { Injectable } from '@nestjs/common';
import { decodeJwt, errors } from 'jose';

import { Caches } from '../platform/cache/caches.js';
import type { ReadCache } from '../platform/cache/read-cache.js';
import { Settings } from '../platform/config/settings.js';
import { Failure } from '../platform/failures.js';
import { ApiKeysService, digestOf } from './api-keys.service.js';
import { type Credential, expiredCredential, invalidCredential } from './credential.js';
import { networkOf } from './network.js';
import { OidcService } from './oidc.service.js';
import { RateLimiter } from './rate-limiter.js';
import { RevocationsService } from './revocations.service.js';
import { OWN_ISSUER, TokensService } from './tokens.service.js';

const CACHE_BYTES = 16 * 1024 * 1024;
const FAILURES_PER_MINUTE = 20;
const SETTINGS_ADMIN: Credential = { caller: { id: 'key:env', actor: 'key:env (ADMIN_API_KEY)', role: 'admin' } };

const isJwt = (secret: string): boolean => /^ey[\w-]+\.[\w-]+\.[\w-]*$/.test(secret);

/** Finds out who is behind a key or token. One that is known costs no query. */
@Injectable()
export class CredentialsService {
  private readonly cache: ReadCache<Credential>;
  private readonly adminDigest?: string;
  private readonly failures = new RateLimiter(FAILURES_PER_MINUTE, 'Too many invalid credentials from this address.');

  constructor(
    { adminApiKey }: Settings,
    caches: Caches,
    private readonly keys: ApiKeysService,
    private readonly tokens: TokensService,
    private readonly oidc: OidcService,
    private readonly revocations: RevocationsService,
  ) {
    this.cache = caches.create('credential', CACHE_BYTES);
    this.adminDigest = adminApiKey && digestOf(adminApiKey);
  }

  /** `findIp` is only called when something is amiss, as finding it takes time. */
  async identify(secret: string, findIp: () => string | undefined): Promise<Credential> {
    // Digests are compared rather than secrets, so the time of a comparison tells nothing.
    const digest = digestOf(secret);
    if (digest === this.adminDigest) return SETTINGS_ADMIN;
    try {
      const load = (): Promise<Credential> => (isJwt(secret) ? this.verifyToken(secret) : this.findKey(secret));
      const credential = await this.cache.get(digest, load).value;
      const { token } = credential;
      if (token && token.expiresAt <= Date.now()) throw expiredCredential();
      if (token && (await this.revocations.statusOf(token.id)).isRevoked) throw invalidCredential('has been revoked');
      return credential;
    } catch (error) {
      if (error instanceof Failure && error.code === 'invalid_credential') this.failures.use(networkOf(findIp()));
      throw error;
    }
  }

  private async findKey(secret: string): Promise<Credential> {
    const key = await this.keys.use(secret);
    if (!key) throw invalidCredential('is unknown or has been revoked');

    return { caller: { id: `key:${key.id}`, actor: `key:${key.id} (${key.name})`, role: key.role } };
  }

  private async verifyToken(token: string): Promise<Credential> {
    try {
      const { iss } = decodeJwt(token);
      return await (iss === OWN_ISSUER ? this.tokens.verify(token) : this.oidc.verify(token, iss));
    } catch (error) {
      if (!(error instanceof errors.JOSEError)) throw error;
      throw error instanceof errors.JWTExpired
        ? expiredCredential()
        : invalidCredential(`is not valid: ${error.message}`);
    }
  }
}
