import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import proxyAddr from 'proxy-addr';
import type { Environment } from './environment.js';

const listOf = (text: string): string[] => text.split(',').flatMap((entry) => entry.trim() || []);

export function unlessItThrows<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch {
    return undefined;
  }
}

/** `true` means one proxy. Trusting any number would let a client choose its own address. */
export function parseProxies(text: string): number | string[] | undefined {
  if (/^(true|false)$/i.test(text)) return Number(text.toLowerCase() === 'true');
  if (/^\d{1,2}$/.test(text)) return Number(text);
  return unlessItThrows(() => proxyAddr.compile(listOf(text))) && listOf(text);
}

export function parseOrigins(text: string): (string | RegExp)[] | undefined {
  if (text === '*') return [/./];
  const origins = listOf(text).map((origin) => origin.replace(/\/$/, '').toLowerCase());
  return origins.every((origin) => /^[a-z][\w+.-]*:\/\/[^\s/*]+$/.test(origin)) ? origins : undefined;
}

export function readTls(env: Environment): { cert: Buffer; key: Buffer } | undefined {
  const [cert, key] = ['TLS_CERT', 'TLS_KEY'].map((name) =>
    env.parsed(name, 'the path of a readable PEM file', (file) => unlessItThrows(() => readFileSync(file))),
  );
  env.require(!env.text('TLS_CERT') === !env.text('TLS_KEY'), 'TLS_CERT and TLS_KEY must be set together.');
  if (!cert || !key) return undefined;
  const isPair = Boolean(unlessItThrows(() => createSecureContext({ cert, key })));
  env.require(isPair, 'TLS_CERT and TLS_KEY must be a certificate and its unencrypted key.');
  return { cert, key };
}

export interface OidcSettings {
  issuer: string;
  audience: string;
  roleClaim: string;
  customerClaim: string;
}

export function readOidc(env: Environment): OidcSettings | undefined {
  const issuer = env.url('OIDC_ISSUER', ['https', 'http']);
  const audience = env.text('OIDC_AUDIENCE');
  env.require(!env.text('OIDC_ISSUER') === !audience, 'OIDC_ISSUER and OIDC_AUDIENCE must be set together.');
  const roleClaim = env.text('OIDC_ROLE_CLAIM') ?? 'role';
  const customerClaim = env.text('OIDC_CUSTOMER_CLAIM') ?? 'customer_id';
  return issuer && audience ? { issuer, audience, roleClaim, customerClaim } : undefined;
}
