import { Injectable } from '@nestjs/common';
import sql from 'sql-template-tag';
import { Database } from '../database/database.js';
import { prepared } from '../database/sql.js';

export interface Attempt {
  caller: string;
  key: string;
  fingerprint: string;
}

export interface Answer {
  status: number;
  location: string | null;
  body: string;
}

const EXPIRY = sql`now() - interval '24 hours'`;

@Injectable()
export class IdempotencyRepository {
  constructor(private readonly database: Database) {}

  /** Takes the key's lock without waiting, so that repeats of a slow request do not each hold a connection. */
  async tryLock({ caller, key }: Attempt): Promise<boolean> {
    const { isLocked } = await this.database.writeOne<{ isLocked: boolean }>(
      prepared(sql`SELECT pg_try_advisory_xact_lock(hashtextextended(${`${caller} ${key}`}, 1)) AS "isLocked"`),
    );
    return isLocked;
  }

  async find({ caller, key }: Attempt): Promise<(Answer & { fingerprint: string }) | undefined> {
    const [stored] = await this.database.read<Answer & { fingerprint: string }>(
      prepared(sql`SELECT fingerprint, status, location, body FROM idempotency_keys
        WHERE caller = ${caller} AND key = ${key} AND created_at > ${EXPIRY}`),
    );
    return stored;
  }

  async deleteExpired(limit: number): Promise<number> {
    const deleted = await this.database.write(sql`
      DELETE FROM idempotency_keys WHERE created_at <= ${EXPIRY} AND (caller, key) IN
        (SELECT caller, key FROM idempotency_keys WHERE created_at <= ${EXPIRY} LIMIT ${limit}) RETURNING 1`);
    return deleted.length;
  }

  /** Replaces an expired answer under the same key. */
  save({ caller, key, fingerprint }: Attempt, { status, location, body }: Answer): void {
    this.database.writeWithoutWaiting(
      prepared(sql`INSERT INTO idempotency_keys (caller, key, fingerprint, status, location, body)
        VALUES (${caller}, ${key}, ${fingerprint}, ${status}, ${location}, ${body})
        ON CONFLICT (caller, key) DO UPDATE SET (fingerprint, status, location, body, created_at) =
          (excluded.fingerprint, excluded.status, excluded.location, excluded.body, excluded.created_at)`),
    );
  }
}
