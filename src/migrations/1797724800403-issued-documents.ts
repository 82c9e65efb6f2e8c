import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Each kind of document, and the kind of movement behind its lines. */
const DOCUMENTS = { invoice: 'shipment', credit_note: 'return' };

const ISSUED_COLUMNS = `number, number_prefix, issued_on, order_id, order_reference, customer_id, seller_at_issue, bill_to,
  shipping_address, prices_include_tax, tax_exempt_reason, subtotal, tax, shipping_amount, shipping_tax_rate, shipping_tax,
  total, created_at`;

/** Invoices and credit notes get their own copy of all that they print, and can no longer be changed. */
export class IssuedDocuments1797724800403 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE invoices ALTER shipping_amount SET DEFAULT '0';
      ALTER TABLE credit_notes
        ADD shipping_amount numeric(19, 4) NOT NULL DEFAULT '0', ADD reason text, ALTER return_id DROP NOT NULL;
      UPDATE credit_notes SET reason = returns.reason FROM returns WHERE returns.id = return_id AND returns.reason IS NOT NULL;
    `);
    for (const [document, movement] of Object.entries(DOCUMENTS)) {
      await runner.query(`
        ALTER TABLE ${document}s
          ADD number_prefix text NOT NULL DEFAULT '',
          ADD issued_on date NOT NULL DEFAULT ('now'::text)::date,
          ADD order_reference text,
          ADD seller_at_issue json,
          ADD shipping_address json,
          ADD prices_include_tax boolean NOT NULL DEFAULT false,
          ADD tax_exempt_reason text,
          ADD shipping_tax_rate numeric(15, 4) NOT NULL DEFAULT '0',
          ADD shipping_tax numeric(19, 4) NOT NULL DEFAULT '0';
        UPDATE ${document}s document SET (issued_on, order_reference, shipping_address) =
          ((document.created_at AT TIME ZONE 'UTC')::date, orders.reference, orders.shipping_address)
        FROM orders WHERE orders.id = order_id;
        CREATE INDEX ${document}s_issued_on_idx ON ${document}s (issued_on);
        CREATE INDEX ${document}s_display_number_idx ON ${document}s ((number_prefix || number::text));

        ALTER TABLE ${document}_lines
          ADD discount_amount numeric(19, 4) NOT NULL DEFAULT '0', ADD category text, ADD cost numeric NOT NULL DEFAULT '0';
        -- The order was locked, so a line's movements lie between its previous document and this one.
        UPDATE ${document}_lines SET category = products.category, cost = (
          SELECT coalesce(abs(sum(quantity * unit_cost)), 0) FROM stock_movements
          WHERE order_line_id = billed.line_id AND kind = '${movement}'
            AND stock_movements.created_at > billed.since AND stock_movements.created_at <= billed.created_at)
        FROM (
          SELECT line.id, line_id, created_at,
            lag(created_at, 1, '-infinity') OVER (PARTITION BY line_id ORDER BY line.id) AS since
          FROM ${document}_lines line JOIN ${document}s document ON document.id = ${document}_id) billed
        JOIN order_lines ON order_lines.id = billed.line_id JOIN products ON products.id = product_id
        WHERE ${document}_lines.id = billed.id;

        CREATE TRIGGER issued BEFORE UPDATE OF ${ISSUED_COLUMNS} OR DELETE OR TRUNCATE ON ${document}s
          FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
        CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ${document}_lines
          FOR EACH STATEMENT EXECUTE FUNCTION refuse_change();
      `);
    }
  }

  async down(runner: QueryRunner): Promise<void> {
    for (const document of Object.keys(DOCUMENTS)) {
      await runner.query(`
        DROP TRIGGER issued ON ${document}s;
        DROP TRIGGER append_only ON ${document}_lines;
        ALTER TABLE ${document}s DROP number_prefix, DROP issued_on, DROP order_reference, DROP seller_at_issue,
          DROP shipping_address, DROP prices_include_tax, DROP tax_exempt_reason, DROP shipping_tax_rate, DROP shipping_tax;
        ALTER TABLE ${document}_lines DROP discount_amount, DROP category, DROP cost;
      `);
    }
    await runner.query(`
      ALTER TABLE invoices ALTER shipping_amount DROP DEFAULT;
      ALTER TABLE credit_notes DROP shipping_amount, DROP reason, ALTER return_id SET NOT NULL;
    `);
  }
}
