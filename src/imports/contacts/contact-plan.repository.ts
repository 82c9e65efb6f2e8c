import { Injectable } from '@nestjs/common';
import sql, { join, raw, type Sql } from 'sql-template-tag';
import { changesInSql } from '../../platform/changes/field-changes.js';
import { Database } from '../../platform/database/database.js';
import type { PlanCounts } from '../import-report.js';
import { columnOf, type Finding, firstOf, isCleared, PREVIEWED_RECORDS } from '../staging.sql.js';

/** How staged rows meet the records of one table. The SQL here is constant, and never holds input. */
export interface ContactTable {
  name: 'customers' | 'suppliers';
  staged: Record<string, string>;
  /** Conditions on `staged` and `record`, best first. A row matches by the first that any record meets. */
  matches: string[];
  /** What two rows must not have in common, unless they have different ids. */
  key: string;
  /** For a new record whose row has no name. */
  spareName: string;
}

export interface ContactFault {
  fault: 'no_name' | 'ambiguous' | 'repeated';
  firstLine: number;
}

const fieldsOf = ({ staged }: ContactTable): string[] => Object.keys(staged).filter((field) => field !== 'id');
const list = (table: ContactTable, write: (field: string) => string): Sql => raw(fieldsOf(table).map(write).join(', '));

function merged(table: ContactTable, field: string): string {
  const values = [
    `staged.${columnOf(field)}`,
    `record.${columnOf(field)}`,
    ...(field === 'name' ? [table.spareName] : []),
  ];
  return `CASE WHEN NOT ${isCleared(table.staged, field)} THEN coalesce(${values.join(', ')}) END`;
}

/** A part of an address that is null is the same as one that is left out. */
const comparable = (table: ContactTable, field: string, value: string): string =>
  table.staged[field] === 'json' ? `jsonb_strip_nulls((${value})::jsonb)` : value;

/** What an import does to each customer or supplier, in a temporary table, and the writes that carry it out. */
@Injectable()
export class ContactPlanRepository {
  readonly created = sql`SELECT id FROM import_plan WHERE is_new ORDER BY id`;
  readonly edited = sql`SELECT id FROM import_plan WHERE is_edited ORDER BY id`;

  constructor(private readonly database: Database) {}

  /** Finds each row's record. Among several, the id from our own export decides. */
  async match(table: ContactTable): Promise<void> {
    await this.database.write(sql`ANALYZE import_rows`);
    const candidates = table.matches.map(
      (condition, rank) => sql`
        SELECT line, record.id, ${raw(`${rank}`)} * 2 + (record.id IS DISTINCT FROM staged.id)::integer AS rank
        FROM import_rows staged JOIN ${raw(table.name)} record ON ${raw(condition)}`,
    );
    await this.database.write(sql`
      CREATE TEMP TABLE import_matches ON COMMIT DROP AS
      SELECT DISTINCT ON (line) line, min(id) AS matched_id, count(*) AS choices
      FROM (${join(candidates, ' UNION ALL ')}) candidates GROUP BY line, rank ORDER BY line, rank`);
    await this.database.write(sql`ANALYZE import_matches`);
  }

  async lockMatches({ name }: ContactTable): Promise<void> {
    await this.database.write(sql`
      SELECT count(*) FROM (
        SELECT FROM ${raw(name)} WHERE id IN (SELECT matched_id FROM import_matches) ORDER BY id FOR NO KEY UPDATE) locked`);
  }

  /** Works out what each row does, and takes out those that break a rule. With `reserveIds`, new records get their ids. */
  async create(table: ContactTable, reserveIds: boolean): Promise<Finding<ContactFault>> {
    const newId = reserveIds ? sql`nextval(pg_get_serial_sequence(${table.name}, 'id'))` : sql`NULL`;
    await this.database.write(sql`
      CREATE TEMP TABLE import_plan ON COMMIT DROP AS
      SELECT line, coalesce(id, ${newId}) AS id, id IS NULL AS is_new, is_edited, ${list(table, columnOf)}, first_line,
        CASE WHEN choices > 1 THEN 'ambiguous' WHEN line > first_line THEN 'repeated' WHEN name IS NULL THEN 'no_name' END AS fault
      FROM (
        SELECT line, record.id, choices, ${list(table, (field) => `${merged(table, field)} AS ${columnOf(field)}`)},
          record.id IS NOT NULL AND (${list(table, (field) => comparable(table, field, merged(table, field)))})
            IS DISTINCT FROM (${list(table, (field) => comparable(table, field, `record.${columnOf(field)}`))}) AS is_edited,
          min(line) OVER (PARTITION BY coalesce(record.id::text, 'new ' || concat(staged.id) || ' ' || ${raw(table.key)})) AS first_line
        FROM import_rows staged LEFT JOIN import_matches USING (line)
        LEFT JOIN ${raw(table.name)} record ON record.id = matched_id
        ORDER BY line) plan`);
    return this.database.write(sql`
      WITH refused AS (DELETE FROM import_plan WHERE fault IS NOT NULL RETURNING line, fault, first_line AS "firstLine")
      ${firstOf('refused')}`);
  }

  count(): Promise<PlanCounts> {
    return this.database.writeOne(sql`
      SELECT count(*) FILTER (WHERE is_new) AS created, count(*) FILTER (WHERE is_edited) AS updated,
        count(*) FILTER (WHERE NOT is_new AND NOT is_edited) AS unchanged
      FROM import_plan`);
  }

  async preview(table: ContactTable): Promise<object[]> {
    const { records } = await this.database.writeOne<{ records: object[] }>(sql`
      SELECT coalesce(json_agg(record), '[]') AS records FROM (
        SELECT ${list(table, (field) => `${columnOf(field)} AS "${field}"`)}
        FROM import_plan ORDER BY line LIMIT ${PREVIEWED_RECORDS}) record`);
    return records;
  }

  /** It compares with the records, so it must be read before they are written. */
  history(table: ContactTable): Sql {
    const fields = fieldsOf(table).map((name) => ({
      name,
      from: `record.${columnOf(name)}`,
      to: `plan.${columnOf(name)}`,
      isJson: table.staged[name] === 'json',
    }));
    return sql`
      SELECT id, CASE WHEN is_new THEN 'created' ELSE 'updated' END AS action, ${changesInSql(fields)} AS changes
      FROM import_plan plan LEFT JOIN ${raw(table.name)} record USING (id) WHERE is_new OR is_edited`;
  }

  async write(table: ContactTable): Promise<void> {
    const [name, columns] = [raw(table.name), list(table, columnOf)];
    await this.database.write(sql`
      UPDATE ${name} SET (${columns}, updated_at) = (${list(table, (field) => `plan.${columnOf(field)}`)}, now())
      FROM import_plan plan WHERE ${name}.id = plan.id AND is_edited`);
    await this.database.write(sql`
      INSERT INTO ${name} (id, ${columns}) SELECT id, ${columns} FROM import_plan WHERE is_new`);
  }
}
