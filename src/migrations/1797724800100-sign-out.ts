import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Revoked tokens, the session that outlives a change of password, and users' names. */
export class SignOut1797724800100 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE users ADD name text, ADD kept_token_id text;

      CREATE TABLE revoked_tokens (token_id text PRIMARY KEY, expires_at timestamptz(3) NOT NULL);
      CREATE INDEX revoked_tokens_expires_at_idx ON revoked_tokens (expires_at);

      CREATE TABLE customer_revocations (
        customer_id bigint PRIMARY KEY REFERENCES customers ON DELETE CASCADE,
        token_version integer NOT NULL,
        valid_from timestamptz(3) NOT NULL
      );
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP TABLE customer_revocations, revoked_tokens;
      ALTER TABLE users DROP name, DROP kept_token_id;
    `);
  }
}
