import { hash } from 'node:crypto';

/** A readable SKU that is the same whenever `parts` are. The hash keeps apart those that read alike. */
export function deriveSku(parts: string[]): string {
  const identity = parts.filter(Boolean).join('\n').normalize('NFC');
  const words = identity
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .toUpperCase()
    .match(/[A-Z0-9]+/g) ?? ['SKU'];
  return `${words.join('-').slice(0, 50).replace(/-$/, '')}-${hash('sha1', identity, 'hex').slice(0, 8).toUpperCase()}`;
}
