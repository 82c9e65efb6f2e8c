import { Injectable } from '@nestjs/common';
import pg from 'pg';
import copyStreams from 'pg-copy-streams';
import type { Sql } from 'sql-template-tag';
import { BulkReader } from '../database/bulk-reader.js';
import { inline } from '../database/sql.js';
import type { View } from '../database/view.js';
import type { Export, ExportFormat } from './export.dto.js';
import {
  AROUND_WORD,
  BYTE_ORDER_MARK,
  DATE_WORDS,
  MAX_DATE_LENGTH,
  NEEDS_APOSTROPHE,
  TRUTH_WORDS,
} from './spreadsheet-text.js';

// JSON never holds these two characters unescaped, so as CSV's quote and separator they make COPY pass it through.
const VERBATIM = `(FORMAT csv, QUOTE e'\\x01', DELIMITER e'\\x02')`;

/** The rule of `guardText` in SQL. The words are kept out of the pattern, as its size is paid for in every cell. */
function needsApostrophe(text: string): string {
  const isAmong = (value: string, words: string[]): string => `lower(${value}) = ANY('{${words.join(',')}}'::text[])`;
  const isDate = `${isAmong(`btrim(${text}, '${AROUND_WORD}')`, DATE_WORDS)} AND ${text} ~ '[0-9]'`;
  return `${text} ~ ${pg.escapeLiteral(NEEDS_APOSTROPHE)} OR (octet_length(${text}) <= ${MAX_DATE_LENGTH} AND (${isAmong(text, TRUTH_WORDS)} OR (${isDate})))`;
}

function csvColumns(view: View<object>): string {
  const guard = (text: string): string => `CASE WHEN ${needsApostrophe(text)} THEN '''' || ${text} ELSE ${text} END`;
  // Where the point separates thousands, a spreadsheet reads 1.125 as 1125, but leaves 1.1250 alone.
  const pad = (number: string): string => `CASE scale(${number}) WHEN 3 THEN round(${number}, 4) ELSE ${number} END`;
  return view.fields
    .map(({ name, apiValue, type }) => {
      const value = type === 'text' ? guard(apiValue) : type === 'numeric' ? pad(apiValue) : apiValue;
      return `(${value})::text AS "${name}"`;
    })
    .join(', ');
}

function copyStatement(view: View<object>, rows: Sql, format: ExportFormat): string {
  const source = `FROM (${inline(rows)}) ${view.table} ORDER BY ${view.table}.id`;
  if (format === 'csv') return `COPY (SELECT ${csvColumns(view)} ${source}) TO STDOUT (FORMAT csv, HEADER)`;
  const json = format === 'json' ? `',' || row_to_json(entry)::text` : 'row_to_json(entry)';
  return `COPY (SELECT ${json} FROM (SELECT ${view.apiColumns} ${source}) entry) TO STDOUT ${VERBATIM}`;
}

/** Nothing is yielded before the first row has come, so that a query which fails at once can still get a status. */
async function* frame(rows: AsyncIterable<Buffer>, format: ExportFormat): AsyncGenerator<Buffer> {
  let isFirst = true;
  for await (const chunk of rows) {
    if (!isFirst || format === 'ndjson') yield chunk;
    else if (format === 'csv') yield Buffer.concat([Buffer.from(BYTE_ORDER_MARK), chunk]);
    else yield chunk.fill('[', 0, 1);
    isFirst = false;
  }
  if (format === 'json') yield Buffer.from(isFirst ? '[]\n' : ']\n');
}

/** PostgreSQL writes the JSON or CSV itself. This process only hands bytes on, as fast as the client takes them. */
@Injectable()
export class Exporter {
  constructor(private readonly reader: BulkReader) {}

  of(view: View<object>, rows: Sql): Export {
    return (format, consume) =>
      this.reader.snapshot((client) => {
        const copy = client.query(copyStreams.to(copyStatement(view, rows, format)));
        // `consume` sees errors as it reads. One that comes after it has stopped would otherwise end the process.
        copy.on('error', () => undefined);
        return consume(frame(copy, format));
      });
  }
}
