import { type Draft, IMPORT_FIELDS } from './types.js';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };

const escape = (value: string | null | undefined): string =>
  typeof value === 'string' ? value.replace(/[\\\t\n\r]/g, (character) => ESCAPES[character]!) : '\\N';

/**
 * A row of the staging table in COPY's text format. SQL has one null for "leave alone" and "clear", so the fields to
 * clear go as bits, in the order of IMPORT_FIELDS.
 */
export function copyLine({ line, values, spareSku, spareName }: Draft): string {
  let cleared = 0;
  let fields = '';
  IMPORT_FIELDS.forEach((field, index) => {
    if (values[field] === null) cleared |= 1 << index;
    fields += `\t${escape(values[field])}`;
  });
  return `${line}\t${cleared}\t${escape(spareSku)}\t${escape(spareName)}${fields}\n`;
}
