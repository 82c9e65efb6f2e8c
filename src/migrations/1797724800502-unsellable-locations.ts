import type { MigrationInterface, QueryRunner } from 'typeorm';

/** A generated column cannot be altered before PostgreSQL 17, so it is made anew. */
async function defineLowStock(runner: QueryRunner, available: string): Promise<void> {
  const expression = `is_active AND track_inventory AND ${available} <= reorder_level`;
  await runner.query(`
    ALTER TABLE products DROP is_low_stock, ADD is_low_stock boolean GENERATED ALWAYS AS (${expression}) STORED NOT NULL;
    CREATE INDEX products_low_stock_idx ON products (id) WHERE is_low_stock;
  `);
  await runner.query(`UPDATE typeorm_metadata SET value = $1 WHERE name = 'is_low_stock'`, [expression]);
}

/** Locations whose stock cannot be ordered, and a reorder level for each location. */
export class UnsellableLocations1797724800502 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE locations ADD is_sellable boolean NOT NULL DEFAULT true;
      ALTER TABLE stock_levels ADD reorder_level numeric(15, 4);
      ALTER TABLE products
        ADD quantity_set_aside numeric(15, 4) NOT NULL DEFAULT '0',
        DROP CONSTRAINT products_never_oversold,
        ADD CONSTRAINT products_never_oversold CHECK (
          quantity_reserved >= 0 AND quantity_set_aside >= 0 AND quantity_reserved + quantity_set_aside <= quantity_in_stock);
    `);
    await defineLowStock(runner, 'quantity_in_stock - quantity_reserved - quantity_set_aside');
  }

  async down(runner: QueryRunner): Promise<void> {
    await defineLowStock(runner, 'quantity_in_stock - quantity_reserved');
    await runner.query(`
      ALTER TABLE products DROP quantity_set_aside,
        ADD CONSTRAINT products_never_oversold CHECK (quantity_reserved >= 0 AND quantity_reserved <= quantity_in_stock);
      ALTER TABLE stock_levels DROP reorder_level;
      ALTER TABLE locations DROP is_sellable;
    `);
  }
}
