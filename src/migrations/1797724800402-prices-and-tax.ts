import type { MigrationInterface, QueryRunner } from 'typeorm';

/** The defaults are the rules of release 1.0.0, so its orders keep every figure. */
export class PricesAndTax1797724800402 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE customers ADD tax_id text, ADD payment_term_days integer, ADD tax_exempt_reason text;
      ALTER TABLE orders
        ADD note text,
        ADD prices_include_tax boolean NOT NULL DEFAULT false,
        ADD tax_rounding text NOT NULL DEFAULT 'line',
        ADD tax_exempt_reason text,
        ADD discount_amount numeric(19, 4) NOT NULL DEFAULT '0',
        ADD shipping_tax_rate numeric(15, 4) NOT NULL DEFAULT '0',
        ADD shipping_tax numeric(19, 4) NOT NULL DEFAULT '0',
        ADD shipping_includes_tax boolean NOT NULL DEFAULT false;
      ALTER TABLE order_lines ADD discount_amount numeric(19, 4) NOT NULL DEFAULT '0';
      ALTER TABLE returns ADD credit_shipping boolean NOT NULL DEFAULT false;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE customers DROP tax_id, DROP payment_term_days, DROP tax_exempt_reason;
      ALTER TABLE orders DROP note, DROP prices_include_tax, DROP tax_rounding, DROP tax_exempt_reason,
        DROP discount_amount, DROP shipping_tax_rate, DROP shipping_tax, DROP shipping_includes_tax;
      ALTER TABLE order_lines DROP discount_amount;
      ALTER TABLE returns DROP credit_shipping;
    `);
  }
}
