import type { PoolClient } from 'pg';
import type { Statement } from './sql.js';

const SCAN_BATCH = 1_000;

export async function* fetchBatches<Row>(
  client: PoolClient,
  { text, values }: Pick<Statement, 'text' | 'values'>,
): AsyncGenerator<Row[]> {
  // All rows will be read, so the plan need not favour the first ones.
  await client.query('SET LOCAL cursor_tuple_fraction = 1');
  await client.query(`DECLARE scan NO SCROLL CURSOR FOR ${text}`, values);
  for (;;) {
    const { rows } = await client.query(`FETCH ${SCAN_BATCH} FROM scan`);
    yield rows as Row[];
    if (rows.length < SCAN_BATCH) return;
  }
}
