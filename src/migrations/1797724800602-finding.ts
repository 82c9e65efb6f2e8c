import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Makes both generated columns anew in one pass over the table, with the indexes that follow them. */
async function redefine(runner: QueryRunner, notKit: string, options: string, nameKey: string): Promise<void> {
  const columns = {
    is_low_stock: `is_active AND track_inventory${notKit} AND quantity_in_stock - quantity_reserved - quantity_set_aside <= reorder_level`,
    search_text: `fold_text(name || chr(10) || sku || coalesce(chr(10) || barcode, '')${options})`,
  };
  await runner.query(`
    DROP INDEX products_name_idx, customers_name_idx;
    ALTER TABLE products DROP is_low_stock, DROP search_text,
      ADD is_low_stock boolean GENERATED ALWAYS AS (${columns.is_low_stock}) STORED NOT NULL,
      ADD search_text text GENERATED ALWAYS AS (${columns.search_text}) STORED NOT NULL;
    CREATE INDEX products_low_stock_idx ON products (id) WHERE is_low_stock;
    CREATE INDEX products_search_idx ON products USING gin (search_text gin_trgm_ops);
    CREATE INDEX products_name_idx ON products (${nameKey}(name), id) WHERE deleted_at IS NULL;
    CREATE INDEX customers_name_idx ON customers (${nameKey}(name), id);
    ANALYZE products, customers;
  `);
  for (const [name, expression] of Object.entries(columns)) {
    await runner.query('UPDATE typeorm_metadata SET value = $1 WHERE name = $2', [expression, name]);
  }
}

/** Search covers a product's options, names sort without their accents, and a kit is never low itself. */
export class Finding1797724800602 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE FUNCTION option_values(options json) RETURNS text IMMUTABLE PARALLEL SAFE LANGUAGE plpgsql AS $$
      BEGIN
        IF options::text = '{}' THEN RETURN ''; END IF;
        RETURN (SELECT coalesce(string_agg(chr(10) || value, ''), '') FROM json_each_text(options));
      END $$;
    `);
    await redefine(runner, ' AND NOT is_kit', ' || option_values(options)', 'fold_text');
  }

  async down(runner: QueryRunner): Promise<void> {
    await redefine(runner, '', '', 'lower');
    await runner.query('DROP FUNCTION option_values');
  }
}
