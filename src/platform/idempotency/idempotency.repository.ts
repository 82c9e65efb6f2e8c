import { Injectable } from '@nestjs/common';
import { Database } from '../database/database.js';
import { arrayOf, prepared, tableOf } from '../database/sql.js';
import sql from 'sql-template-tag';
import type { Answer, Attempt } from './attempt.js';

export const keyOf = ({ caller, key }: Attempt): string => `${caller} ${key}`;

const KEY = { caller: 'text', key: 'text' };
const EXPIRY = sql`now() - interval '24 hours'`;

@Injectable()
export class IdempotencyRepository {
  constructor(private readonly database: Database) {}

  /** Takes the keys' locks without waiting, so that repeats of a slow request do not each hold a connection. Returns those that it got. */
  async tryLock(attempts: Attempt[]): Promise<Set<string>> {
    const rows = await this.database.write<{ name: string }>(
      prepared(sql`SELECT name FROM unnest(${arrayOf(attempts.map(keyOf), 'text')}) name
        WHERE pg_try_advisory_xact_lock(hashtextextended(name, 1))`),
    );
    return new Set(rows.map(({ name }) => name));
  }

  /** With the LIMIT, each is looked up by its key even if the plan was made while the table was empty. */
  find(attempts: Attempt[]): Promise<(Attempt & Answer)[]> {
    return this.database.read(
      prepared(sql`SELECT stored.* FROM ${tableOf('wanted', attempts, KEY)}, LATERAL (
        SELECT caller, key, fingerprint, status, location, body FROM idempotency_keys
        WHERE caller = wanted.caller AND key = wanted.key AND created_at > ${EXPIRY} LIMIT 1) stored`),
    );
  }

  async deleteExpired(limit: number): Promise<number> {
    const deleted = await this.database.write(sql`
      DELETE FROM idempotency_keys WHERE created_at <= ${EXPIRY} AND (caller, key) IN
        (SELECT caller, key FROM idempotency_keys WHERE created_at <= ${EXPIRY} LIMIT ${limit}) RETURNING 1`);
    return deleted.length;
  }

  /** Replaces an expired answer under the same key. As an array, the bodies would be slow to escape. */
  save(answers: (Attempt & Answer)[]): void {
    this.database.writeWithoutWaiting(
      prepared(sql`INSERT INTO idempotency_keys (caller, key, fingerprint, status, location, body)
        SELECT * FROM json_to_recordset(${JSON.stringify(answers)})
          AS (caller text, key text, fingerprint text, status smallint, location text, body text)
        ON CONFLICT (caller, key) DO UPDATE SET (fingerprint, status, location, body, created_at) =
          (excluded.fingerprint, excluded.status, excluded.location, excluded.body, excluded.created_at)`),
    );
  }
}
