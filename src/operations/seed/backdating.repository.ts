import { Injectable } from '@nestjs/common';
import sql, { join, raw, type Sql } from 'sql-template-tag';
import { Database } from '../../platform/database/database.js';
import { DAY_MS } from '../../platform/validation/time.js';

/** For each table, its times, and its days with the time that each is the day of. */
const DATED: Record<string, { times: string[]; days?: Record<string, string> }> = {
  stock_movements: { times: ['created_at'] },
  lots: { times: ['created_at'] },
  transfers: { times: ['created_at'] },
  stocktakes: { times: ['created_at', 'updated_at'] },
  stocktake_counts: { times: ['counted_at'] },
  purchase_orders: { times: ['created_at', 'updated_at'] },
  receipts: { times: ['created_at'] },
  supplier_returns: { times: ['created_at'] },
  orders: { times: ['ordered_at', 'created_at', 'updated_at'] },
  shipments: { times: ['created_at', 'voided_at'] },
  returns: { times: ['created_at'] },
  invoices: { times: ['created_at'], days: { issued_on: 'created_at' } },
  credit_notes: { times: ['created_at'], days: { issued_on: 'created_at' } },
  cost_corrections: { times: ['created_at'], days: { issued_on: 'created_at' } },
  payments: { times: ['created_at', 'received_at'], days: { received_on: 'received_at' } },
  refunds: { times: ['created_at'], days: { refunded_on: 'created_at' } },
  allocations: { times: ['created_at'] },
  stock_values: { times: ['moved_at'] },
  history: { times: ['created_at'] },
};

/** The services book everything at the present moment. This gives a store that has just been seeded a past. */
@Injectable()
export class BackdatingRepository {
  constructor(private readonly database: Database) {}

  async now(): Promise<Date> {
    return (await this.database.read<{ now: Date }>(sql`SELECT clock_timestamp() AS now`))[0]!.now;
  }

  /** Stretches the time from `start` to `end` over `days`, which keeps everything in its order. What came before goes to their beginning. */
  async stretch(start: Date, end: Date, days: number): Promise<void> {
    const factor = (days * DAY_MS) / (end.getTime() - start.getTime());
    const moved = (column: string): Sql =>
      sql`CASE WHEN ${raw(column)} < ${end} THEN ${end}::timestamptz - (${end} - greatest(${raw(column)}, ${start})) * ${factor}::float8 ELSE ${raw(column)} END`;

    for (const [table, { times, days: dayColumns = {} }] of Object.entries(DATED)) {
      const changes = [
        ...times.map((column) => sql`${raw(column)} = ${moved(column)}`),
        ...Object.entries(dayColumns).map(
          ([day, time]) => sql`${raw(day)} = (${moved(time)} AT TIME ZONE (SELECT time_zone FROM store))::date`,
        ),
        ...(table === 'invoices' ? [sql`due_at = ${moved('created_at')} + (due_at - created_at)`] : []),
      ];
      // These triggers keep real books from being changed.
      await this.database.write(raw(`ALTER TABLE ${table} DISABLE TRIGGER USER`));
      await this.database.write(sql`UPDATE ${raw(table)} SET ${join(changes)}`);
      await this.database.write(raw(`ALTER TABLE ${table} ENABLE TRIGGER USER`));
    }
  }
}
