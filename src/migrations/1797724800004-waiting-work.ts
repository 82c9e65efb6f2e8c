import type { MigrationInterface, QueryRunner } from 'typeorm';

/** Lets background work wait for as long as it must, and brings back the work whose jobs pg-boss has dropped. */
export class WaitingWork1797724800004 implements MigrationInterface {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE event_consumers ADD keeps_events boolean NOT NULL DEFAULT false;
      UPDATE event_consumers SET keeps_events = true WHERE name LIKE 'webhook:%';

      ALTER TABLE webhook_deliveries ADD message_id text, ADD is_parked boolean NOT NULL DEFAULT false;
      CREATE INDEX webhook_deliveries_parked_idx ON webhook_deliveries (webhook_id, id) WHERE is_parked;
    `);
    const [{ hasJobs }] = await runner.manager.query<[{ hasJobs: boolean }]>(
      `SELECT to_regclass('pgboss.job') IS NOT NULL AS "hasJobs"`,
    );
    if (!hasJobs) return;
    await runner.query(`
      UPDATE pgboss.job SET keep_until = '9999-01-01Z' WHERE state <= 'active';

      UPDATE webhook_deliveries SET is_parked = true WHERE status = 'pending' AND NOT EXISTS (
        SELECT FROM pgboss.job WHERE state <= 'active' AND (data ->> 'deliveryId')::bigint = webhook_deliveries.id);

      INSERT INTO pgboss.job (name, data, start_after, retry_delay, retry_limit, expire_in, keep_until)
      SELECT lost.*, 100000, '10 seconds', '9999-01-01Z' FROM (
        SELECT 'hold-expiry', jsonb_build_object('orderId', id), hold_expires_at, 1 FROM orders WHERE status = 'held'
        UNION ALL
        SELECT 'imports', jsonb_build_object('id', id), now(), 3 FROM import_jobs WHERE finished_at IS NULL
      ) lost (name, data, start_after, retry_delay) JOIN pgboss.queue USING (name)
      WHERE NOT EXISTS (SELECT FROM pgboss.job WHERE state <= 'active' AND name = lost.name AND data = lost.data);
    `);
  }

  async down(runner: QueryRunner): Promise<void> {
    await runner.query(`
      ALTER TABLE webhook_deliveries DROP message_id, DROP is_parked;
      ALTER TABLE event_consumers DROP keeps_events;
    `);
  }
}
