import type { MigrationInterface, QueryRunner } from 'typeorm';

/** A background import says what it imports. */
export class ImportTargets1797724800300 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`ALTER TABLE import_jobs ADD target text NOT NULL DEFAULT 'products'`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE import_jobs DROP target');
  }
}
