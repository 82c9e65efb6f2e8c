import type { MigrationInterface, QueryRunner } from 'typeorm';

/** What search compares: text without case or accents. */
export class TextFolding1797724800000 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE EXTENSION IF NOT EXISTS pg_trgm;
      CREATE EXTENSION IF NOT EXISTS unaccent;

      -- unaccent() is not declared immutable, which a generated column needs, as its rules are a file on the server.
      CREATE FUNCTION fold_text(input text) RETURNS text IMMUTABLE PARALLEL SAFE
      RETURN CASE WHEN octet_length(input) = length(input) THEN lower(input COLLATE "C") COLLATE "default"
                  ELSE replace(lower(unaccent('unaccent', input)), 'ς', 'σ') END;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('DROP FUNCTION fold_text');
  }
}
