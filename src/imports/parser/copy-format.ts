import type { Draft } from './types.js';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

const escape = (value: string | null | undefined): string =>
  typeof value === 'string' ? value.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character]!) : '\\N';

/**
 * A row of the staging table in COPY's text format. SQL has one null for "leave alone" and "clear", so the fields to
 * clear go as bits, in the order of `columns`.
 */
export function copyLine({ line, values }: Draft, columns: string[]): string {
  let cleared = 0;
  let fields = '';
  columns.forEach((column, index) => {
    const value = values[column];
    if (value === null) cleared |= 1 << index;
    fields += `\t${escape(value)}`;
  });
  return `${line}\t${cleared}${fields}\n`;
}
