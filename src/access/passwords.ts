import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import limitConcurrency from 'p-limit';
import { Unavailable } from '../platform/failures.js';

/** One of OWASP's settings for scrypt: 32 MB for each hash. A stored hash names its own, so this can be raised. */
const COST = { N: 2 ** 15, r: 8, p: 3 };
const HASH_BYTES = 32;
const MAX_PENDING = 64;

/** libuv has four threads, and opening a database connection needs one too. So hashes get only half of them. */
const hashing = limitConcurrency(2);

async function derive(password: string, salt: Buffer, cost: typeof COST): Promise<Buffer> {
  if (hashing.activeCount + hashing.pendingCount >= MAX_PENDING) {
    throw new Unavailable('overloaded', 'Too many passwords are being checked.');
  }
  const options = { ...cost, maxmem: 256 * cost.N * cost.r };
  return hashing(
    () =>
      new Promise<Buffer>((resolve, reject) => {
        scrypt(password.normalize('NFKC'), salt, HASH_BYTES, options, (error, hash) =>
          error ? reject(error) : resolve(hash),
        );
      }),
  );
}

const format = (salt: Buffer, hash: Buffer): string =>
  ['scrypt', COST.N, COST.r, COST.p, salt.toString('base64'), hash.toString('base64')].join('$');

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  return format(salt, await derive(password, salt, COST));
}

const DECOY = format(randomBytes(16), randomBytes(HASH_BYTES));

/** Without a stored hash it does the same work on a decoy, so that the time taken does not tell who has an account. */
export async function verifyPassword(password: string, stored = DECOY): Promise<boolean> {
  const [, N, r, p, salt = '', hash = ''] = stored.split('$');
  const derived = await derive(password, Buffer.from(salt, 'base64'), { N: Number(N), r: Number(r), p: Number(p) });
  return timingSafeEqual(derived, Buffer.from(hash, 'base64'));
}
