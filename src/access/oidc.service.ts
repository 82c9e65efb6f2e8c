import { Injectable } from '@nestjs/common';
import { createRemoteJWKSet, errors, type JWTPayload, jwtVerify, type JWTVerifyGetKey } from 'jose';
import { ROLES } from '../platform/caller.js';
import { Settings } from '../platform/config/settings.js';
import { Failure, messageOf, Unavailable } from '../platform/failures.js';
import { isRecord } from '../platform/numbers/exact-json.js';
import { findTextFault } from '../platform/validation/text.js';
import { type Credential, invalidCredential } from './credential.js';
import { TokensService } from './tokens.service.js';

const TIMEOUT_MS = 5_000;
/** A token with an unknown key id makes the keys be fetched again, but not more often than this. */
const REFETCH_PAUSE_MS = 1_000;
const ALGORITHMS = [
  'RS256',
  'RS384',
  'RS512',
  'PS256',
  'PS384',
  'PS512',
  'ES256',
  'ES384',
  'ES512',
  'EdDSA',
  'Ed25519',
];

/** A claim by its name, which may be a URL, or else by a dotted path such as `realm_access.roles`. */
function claimAt(payload: JWTPayload, name: string): unknown {
  return payload[name] ?? name.split('.').reduce<unknown>((at, key) => (isRecord(at) ? at[key] : undefined), payload);
}

/** Tokens of an outside OpenID Connect provider. */
@Injectable()
export class OidcService {
  private keySet?: Promise<JWTVerifyGetKey>;

  constructor(
    private readonly settings: Settings,
    private readonly tokens: TokensService,
  ) {}

  async verify(token: string, claimedIssuer: string | undefined): Promise<Credential> {
    const { oidc } = this.settings;
    if (!oidc || claimedIssuer !== oidc.issuer) throw invalidCredential('is from an unknown issuer');
    const { issuer, audience, roleClaim } = oidc;
    const { payload } = await jwtVerify<{ sub: string; exp: number }>(token, this.keysOf(issuer), {
      algorithms: ALGORITHMS,
      issuer,
      audience,
      requiredClaims: ['sub', 'exp'],
    });
    if (findTextFault(payload.sub, 255, true)) throw invalidCredential('has no usable subject');

    const claimed = [claimAt(payload, roleClaim)].flat();
    const role = ROLES.find((each) => claimed.includes(each));
    const id = `oidc:${payload.sub}`;
    const customerId = Number(payload.customer_id);
    const caller =
      role === 'customer'
        ? Number.isSafeInteger(customerId) && (await this.tokens.customerCaller(customerId))
        : role && { id, actor: id, role };
    if (caller) return { caller, expiresAt: payload.exp * 1000 };
    const lack = role ? 'customer_id claim names no customer' : `${roleClaim} claim names no role`;
    throw new Failure('forbidden', 'forbidden', `The token's ${lack}.`);
  }

  /** Tells a provider that cannot be reached, which is no fault of the token, from a key that it does not have. */
  private keysOf(issuer: string): JWTVerifyGetKey {
    return async (header, token) => {
      try {
        const keySet = await (this.keySet ??= this.discover(issuer));
        return await keySet(header, token);
      } catch (error) {
        if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys) throw error;
        throw new Unavailable('identity_provider_unavailable', `The identity provider failed: ${messageOf(error)}.`, 5);
      }
    };
  }

  private async discover(issuer: string): Promise<JWTVerifyGetKey> {
    try {
      const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
      const response = await fetch(url, { signal: AbortSignal.timeout(TIMEOUT_MS) });
      const { jwks_uri: keysUrl } = (await response.json()) as { jwks_uri: string };
      return createRemoteJWKSet(new URL(keysUrl), { timeoutDuration: TIMEOUT_MS, cooldownDuration: REFETCH_PAUSE_MS });
    } catch (error) {
      this.keySet = undefined;
      throw error;
    }
  }
}
