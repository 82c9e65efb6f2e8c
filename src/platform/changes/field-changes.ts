import { raw, type Sql } from 'sql-template-tag';
import { isRecord } from '../numbers/exact-json.js';
import type { FieldChanges } from './history-entry.entity.js';

/**
 * A record on both sides of a change. Without `before` it is new, and without `after` it is gone. `after` may be just
 * the input: fields that it lacks have stayed, and those that `before` lacks, such as a password, are left out.
 */
export interface Versions {
  before?: object;
  after?: object;
}

const NOT_COMPARED = new Set(['id', 'createdAt', 'updatedAt']);

/** The same text for values that differ only in the order of their keys, or in keys that are null. */
function comparable(value: unknown): string {
  if (!isRecord(value) || 'toJSON' in value) return JSON.stringify(value);
  const entries = Object.entries(value).filter(([, part]) => part !== null && part !== undefined);
  return entries
    .map(([key, part]) => JSON.stringify(key) + comparable(part))
    .sort()
    .join();
}

export function changesBetween({ before, after }: Versions): FieldChanges {
  const changes: FieldChanges = {};
  const [old, next] = [before, after] as (Record<string, unknown> | undefined)[];
  for (const name of Object.keys(old ?? next ?? {})) {
    const [from, to] = [old ? old[name] : null, next ? next[name] : null];
    if (to === undefined || NOT_COMPARED.has(name)) continue;
    if (from === null || to === null ? from !== to : comparable(from) !== comparable(to)) changes[name] = { from, to };
  }
  return changes;
}

/** Two changes in turn, as one. */
export function combined(first: FieldChanges, second: FieldChanges, isNew: boolean): FieldChanges {
  const changes = { ...first };
  for (const [name, { from, to }] of Object.entries(second)) {
    changes[name] = { from: isNew ? null : name in first ? first[name]!.from : from, to };
  }
  return changes;
}

/** `changesBetween` in SQL, for bulk writes. Each field has the SQL of its value before and after. */
export function changesInSql(fields: { name: string; from: string; to: string; isJson?: boolean }[]): Sql {
  const json = (value: string): string => `coalesce(to_json(${value})::text, 'null')`;
  const members = fields.map(({ name, from, to, isJson }) => {
    if (from === 'NULL') return `'"${name}":{"from":null,"to":' || to_json(${to})::text || '}'`;
    const [old, next] = [from, to].map((value) => (isJson ? `jsonb_strip_nulls((${value})::jsonb)` : value));
    return `CASE WHEN ${old} IS DISTINCT FROM ${next} THEN concat('"${name}":{"from":', ${json(from)}, ',"to":', ${json(to)}, '}') END`;
  });
  return raw(`('{' || concat_ws(',', ${members.join(', ')}) || '}')::json`);
}
