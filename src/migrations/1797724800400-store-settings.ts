import type { MigrationInterface, QueryRunner } from 'typeorm';

export class StoreSettings1797724800400 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE store
        ADD time_zone text NOT NULL DEFAULT 'UTC',
        ADD prices_include_tax boolean NOT NULL DEFAULT false,
        ADD tax_rounding text NOT NULL DEFAULT 'line',
        ADD shipping_tax_rate numeric(15, 4) NOT NULL DEFAULT '0',
        ADD payment_term_days integer NOT NULL DEFAULT '30',
        ADD invoice_prefix text NOT NULL DEFAULT '',
        ADD credit_note_prefix text NOT NULL DEFAULT '',
        ADD email_invoices boolean NOT NULL DEFAULT false,
        ADD unique_order_references boolean NOT NULL DEFAULT false,
        ADD customer_hold_seconds integer,
        ADD seller json NOT NULL DEFAULT '{"name":null,"address":null,"email":null,"taxId":null,"paymentDetails":null}',
        ADD seller_at_upgrade json;
      ALTER TABLE store ALTER seller DROP DEFAULT;
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE store DROP time_zone, DROP prices_include_tax, DROP tax_rounding, DROP shipping_tax_rate,
        DROP payment_term_days, DROP invoice_prefix, DROP credit_note_prefix, DROP email_invoices,
        DROP unique_order_references, DROP customer_hold_seconds, DROP seller, DROP seller_at_upgrade
    `);
  }
}
