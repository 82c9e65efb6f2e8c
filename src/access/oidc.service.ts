import { Injectable } from '@nestjs/common';
import { createRemoteJWKSet, errors, type JWTPayload, jwtVerify, type JWTVerifyGetKey } from 'jose';
import { type Caller, ROLES } from '../platform/caller.js';
import { Settings } from '../platform/config/settings.js';
import { Failure, messageOf, Unavailable } from '../platform/failures.js';
import { isRecord } from '../platform/numbers/exact-json.js';
import { findTextFault } from '../platform/validation/text.js';
import { type Credential, invalidCredential, tokenIdOf } from './credential.js';
import { RevocationsRepository } from './revocations.repository.js';
import { TokensService } from './tokens.service.js';

const TIMEOUT_MS = 5_000;
/** A token with an unknown key id makes the keys be fetched again, but not more often than this. */
const REFETCH_PAUSE_MS = 1_000;
/** How far the provider's clock may be from ours. */
const CLOCK_SKEW_SECONDS = 60;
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

/** Amazon Cognito's access tokens name the application in `client_id`. That counts only where there is no `aud`. */
function isMeantFor(audience: string, { aud, client_id: clientId }: JWTPayload): boolean {
  return aud === undefined ? clientId === audience : [aud].flat().includes(audience);
}

const namesNo = (claim: string, what: string): Failure =>
  new Failure('forbidden', 'forbidden', `The token's ${claim} claim names no ${what}.`);

/** Tokens of an outside OpenID Connect provider. */
@Injectable()
export class OidcService {
  private keySet?: Promise<JWTVerifyGetKey>;

  constructor(
    private readonly settings: Settings,
    private readonly tokens: TokensService,
    private readonly revocations: RevocationsRepository,
  ) {}

  async verify(jwt: string, claimedIssuer: string | undefined): Promise<Credential> {
    const { oidc } = this.settings;
    if (!oidc || claimedIssuer !== oidc.issuer) throw invalidCredential('is from an unknown issuer');
    const { issuer, audience, roleClaim, customerClaim } = oidc;
    const { payload } = await jwtVerify<{ sub: string; exp: number }>(jwt, this.keysOf(issuer), {
      algorithms: ALGORITHMS,
      issuer,
      requiredClaims: ['sub', 'exp'],
      clockTolerance: CLOCK_SKEW_SECONDS,
    });
    if (!isMeantFor(audience, payload)) throw invalidCredential('is meant for another audience than OIDC_AUDIENCE');
    if (findTextFault(payload.sub, 255, true)) throw invalidCredential('has no usable subject');

    const claimed = [claimAt(payload, roleClaim)].flat();
    const role = ROLES.find((each) => claimed.includes(each));
    if (!role) throw namesNo(roleClaim, 'role');
    const id = `oidc:${payload.sub}`;
    const caller = role === 'customer' ? await this.customerOf(payload, customerClaim) : { id, actor: id, role };
    return { caller, token: { id: tokenIdOf(jwt), expiresAt: (payload.exp + CLOCK_SKEW_SECONDS) * 1000 } };
  }

  private async customerOf(payload: JWTPayload, claim: string): Promise<Caller> {
    // Providers send an attribute as a number, as text, or as a list of one.
    const digits = /^\[?"?(\d{1,15})"?]?$/.exec(JSON.stringify(claimAt(payload, claim) ?? null))?.[1];
    const caller = digits && (await this.tokens.customerCaller(Number(digits)));
    if (!caller) throw namesNo(claim, 'customer');
    const revocation = await this.revocations.findOfCustomer(Number(digits));
    // A token that does not say when it was issued may be from before.
    if (revocation && (payload.iat ?? 0) * 1000 < revocation.validFrom.getTime()) {
      throw invalidCredential(
        payload.iat ? 'has been revoked' : "needs an iat claim once a customer's tokens were revoked",
      );
    }
    return caller;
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
