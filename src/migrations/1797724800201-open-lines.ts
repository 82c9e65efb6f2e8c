import type { MigrationInterface, QueryRunner } from 'typeorm';

const VIEWS = {
  open_order_lines: `SELECT product_id, quantity - quantity_shipped AS unshipped FROM order_lines JOIN orders ON orders.id = order_id WHERE status IN ('held', 'confirmed', 'partially_shipped')`,
  open_purchase_order_lines: `SELECT product_id, location_id, quantity - quantity_received AS outstanding FROM purchase_order_lines JOIN purchase_orders ON purchase_orders.id = purchase_order_id WHERE status IN ('open', 'partially_received')`,
};

/** What "open" means for orders and purchase orders, so that no other SQL has to list their statuses. */
export class OpenLines1797724800201 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    for (const [name, expression] of Object.entries(VIEWS)) {
      await runner.query(`CREATE VIEW ${name} AS ${expression}`);
      await runner.query(
        `INSERT INTO typeorm_metadata (schema, type, name, value) VALUES (current_schema(), 'VIEW', $1, $2)`,
        [name, expression],
      );
    }
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const name of Object.keys(VIEWS)) {
      await runner.query(`DROP VIEW ${name}`);
      await runner.query(`DELETE FROM typeorm_metadata WHERE type = 'VIEW' AND name = $1`, [name]);
    }
  }
}
