import type { MigrationInterface, QueryRunner } from 'typeorm';

const ALL_RESERVATIONS = `SELECT order_line_id, product_id, location_id, quantity, false AS is_for_kit FROM reservations UNION ALL SELECT order_line_id, product_id, location_id, quantity, true FROM kit_reservations`;
const IS_OPEN = `status IN ('held', 'confirmed', 'partially_shipped')`;
const OWN_LINES = `SELECT product_id, quantity - quantity_shipped AS unshipped FROM order_lines JOIN orders ON orders.id = order_id`;
const COMPONENT_LINES = `SELECT part."productId", (order_lines.quantity - quantity_shipped) * part.quantity FROM order_lines JOIN orders ON orders.id = order_id AND ${IS_OPEN}, json_to_recordset(components) AS part ("productId" bigint, quantity numeric) WHERE components IS NOT NULL`;

async function defineOpenLines(runner: QueryRunner, expression: string): Promise<void> {
  await runner.query(`CREATE OR REPLACE VIEW open_order_lines AS ${expression}`);
  await runner.query(`UPDATE typeorm_metadata SET value = $1 WHERE name = 'open_order_lines'`, [expression]);
}

/** Kits, which take their components' stock, and order lines that wait for stock. */
export class KitsAndBackorders1797724800601 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE products
        ADD allow_backorder boolean NOT NULL DEFAULT false,
        ADD quantity_backordered numeric(15, 4) NOT NULL DEFAULT '0',
        ADD is_kit boolean NOT NULL DEFAULT false,
        ADD is_component boolean NOT NULL DEFAULT false,
        ADD CONSTRAINT products_kits_sound
          CHECK (NOT is_kit OR (NOT is_component AND quantity_in_stock = 0 AND tracking = 'none' AND track_inventory));
      ALTER TABLE order_lines ADD components json;
      CREATE INDEX order_lines_kits_idx ON order_lines (order_id) WHERE components IS NOT NULL;

      CREATE TABLE kit_components (
        kit_id bigint NOT NULL REFERENCES products,
        product_id bigint NOT NULL REFERENCES products,
        quantity numeric(15, 4) NOT NULL,
        position integer NOT NULL,
        PRIMARY KEY (kit_id, product_id),
        CONSTRAINT kit_components_sound CHECK (quantity > 0 AND kit_id <> product_id)
      );
      CREATE INDEX kit_components_product_idx ON kit_components (product_id);

      CREATE TABLE kit_reservations (
        order_line_id bigint NOT NULL REFERENCES order_lines,
        product_id bigint NOT NULL,
        location_id bigint NOT NULL,
        quantity numeric(15, 4) NOT NULL,
        PRIMARY KEY (order_line_id, product_id, location_id),
        CONSTRAINT kit_reservations_positive CHECK (quantity > 0)
      );
      CREATE VIEW all_reservations AS ${ALL_RESERVATIONS};

      CREATE TABLE backorders (
        order_line_id bigint NOT NULL REFERENCES order_lines,
        product_id bigint NOT NULL REFERENCES products,
        location_id bigint,
        quantity numeric(15, 4) NOT NULL,
        per_kit numeric(15, 4),
        PRIMARY KEY (order_line_id, product_id),
        CONSTRAINT backorders_positive CHECK (quantity > 0)
      );
      CREATE INDEX backorders_product_idx ON backorders (product_id);

      -- As functions, these two cost the reads of other products nothing, not even a plan.
      CREATE FUNCTION components_of(kit bigint) RETURNS json STABLE LANGUAGE plpgsql AS $$
      BEGIN
        RETURN array_to_json(ARRAY(SELECT entry FROM (
          SELECT product_id AS "productId", trim_scale(quantity) AS quantity FROM kit_components
          WHERE kit_id = kit ORDER BY position) entry));
      END $$;

      CREATE FUNCTION quantity_now(product bigint, figure text) RETURNS numeric STABLE LANGUAGE plpgsql AS $$
      DECLARE
        in_stock numeric; usable numeric; available numeric;
      BEGIN
        WITH part AS (
          SELECT id, NULL::numeric AS per_kit FROM products WHERE id = product AND NOT is_kit
          UNION ALL SELECT product_id, quantity FROM kit_components WHERE kit_id = product),
        own AS (
          SELECT per_kit, quantity_in_stock AS stocked, quantity_reserved AS held, CASE
            WHEN tracking = 'none' THEN quantity_in_stock - quantity_reserved - quantity_set_aside
            ELSE greatest(0, (
              SELECT coalesce(sum(on_hand), 0) FROM (
                SELECT location_id, on_hand FROM stock_levels WHERE product_id = products.id
                UNION ALL SELECT location_id, -on_hand FROM lapsed_lot_levels WHERE product_id = products.id) levels
              JOIN locations ON locations.id = location_id WHERE is_sellable) - quantity_reserved) END AS free
          FROM part JOIN products USING (id) WHERE track_inventory OFFSET 0)
        SELECT min(coalesce(floor(stocked / per_kit), stocked)), min(coalesce(floor((held + free) / per_kit), held + free)),
          min(coalesce(floor(free / per_kit), free))
        INTO in_stock, usable, available FROM own;
        RETURN coalesce(CASE figure WHEN 'inStock' THEN in_stock WHEN 'available' THEN available
          WHEN 'reserved' THEN usable - available ELSE in_stock - usable END, 0);
      END $$;
    `);
    await runner.query(
      `INSERT INTO typeorm_metadata (schema, type, name, value) VALUES (current_schema(), 'VIEW', 'all_reservations', $1)`,
      [ALL_RESERVATIONS],
    );
    await defineOpenLines(runner, `${OWN_LINES} AND ${IS_OPEN} UNION ALL ${COMPONENT_LINES}`);
  }

  async down(runner: QueryRunner): Promise<void> {
    await defineOpenLines(runner, `${OWN_LINES} WHERE ${IS_OPEN}`);
    await runner.query(`
      DROP FUNCTION components_of, quantity_now;
      DROP VIEW all_reservations;
      DELETE FROM typeorm_metadata WHERE type = 'VIEW' AND name = 'all_reservations';
      DROP TABLE backorders, kit_reservations, kit_components;
      ALTER TABLE order_lines DROP components;
      ALTER TABLE products DROP allow_backorder, DROP quantity_backordered, DROP is_kit, DROP is_component;
    `);
  }
}
