import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Notes whether an order's address was taken from its customer. Only orders that can still be edited need to know. */
export class OrderAddressOrigin1797724800003 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE orders ADD has_customers_address boolean NOT NULL DEFAULT false;
      UPDATE orders SET has_customers_address = true FROM customers
      WHERE customers.id = customer_id AND status IN ('held', 'confirmed')
        AND jsonb_strip_nulls(shipping_address::jsonb) IS NOT DISTINCT FROM jsonb_strip_nulls(address::jsonb);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE orders DROP has_customers_address');
  }
}
