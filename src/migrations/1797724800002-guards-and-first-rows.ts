import type { MigrationInterface, QueryRunner } from 'typeorm';

/** What entities cannot declare: indexes on expressions, the ledger's trigger, and the rows that always exist. */
export class GuardsAndFirstRows1797724800002 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE UNIQUE INDEX products_sku_key ON products (lower(sku)) WHERE deleted_at IS NULL;
      CREATE INDEX products_name_idx ON products (lower(name), id) WHERE deleted_at IS NULL;
      CREATE INDEX products_category_idx ON products (lower(category), id) WHERE deleted_at IS NULL;
      CREATE INDEX products_search_idx ON products USING gin (search_text gin_trgm_ops);
      CREATE INDEX products_images_idx ON products USING gin ((images::jsonb) jsonb_path_ops) WHERE images::text <> '[]';
      CREATE UNIQUE INDEX users_email_key ON users (lower(email));
      CREATE UNIQUE INDEX locations_name_key ON locations (lower(name)) WHERE deleted_at IS NULL;
      CREATE INDEX customers_name_idx ON customers (lower(name), id);
      CREATE INDEX customers_email_idx ON customers (lower(email));

      -- Room on each page lets a sale write the row's new version beside the old, without touching the indexes.
      ALTER TABLE products SET (fillfactor = 85);
      ALTER TABLE stock_levels SET (fillfactor = 85);

      CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS $$
      BEGIN
        RAISE EXCEPTION '% is append-only', TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
      END $$;
      CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON stock_movements
        FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();

      INSERT INTO event_counter (id, last_event_id, pruned_through) VALUES (1, 0, 0);
      INSERT INTO locations (name, priority) VALUES ('Main', 0);
      -- Two random UUIDs hold 244 bits from the server's cryptographic generator.
      INSERT INTO store (id, currency, token_secret) VALUES (1, 'USD', gen_random_uuid()::text || gen_random_uuid());
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      DROP FUNCTION refuse_change CASCADE;
      DROP INDEX products_sku_key, products_name_idx, products_category_idx, products_search_idx, locations_name_key,
        products_images_idx, users_email_key, customers_name_idx, customers_email_idx;
    `);
  }
}
