import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { Readable } from 'node:stream';
import type { ImportNoteDto, ImportReportDto } from '../imports/import.dto.js';
import { UsageError } from '../platform/failures.js';
import { callApi, pairsOf, readAnswer, type ServerOptions } from './api-call.js';
import { ProgressBar } from './progress-bar.js';

interface ImportOptions extends ServerOptions {
  as: string;
  round?: boolean;
  country?: string;
  dryRun?: boolean;
  skipErrors?: boolean;
  location?: string;
  map?: string[];
  encoding?: string;
  decimal?: string;
  sheet?: string;
}

const SHOWN_NOTES = 20;

export async function run(file: string, options: ImportOptions): Promise<void> {
  const found = await stat(file).catch(() => undefined);
  if (!found?.isFile()) throw new UsageError(`There is no file ${file}.`);
  const { size } = found;
  const bar = new ProgressBar();
  async function* upload(): AsyncGenerator<Buffer> {
    const stream = createReadStream(file);
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      yield chunk;
      bar.update('Uploading', stream.bytesRead, size);
    }
    bar.finish();
    console.error('Importing…');
  }

  const { dryRun, skipErrors, location: locationId, encoding, decimal, sheet, round, country } = options;
  const onError = skipErrors ? 'skip' : undefined;
  const response = await callApi(options, {
    path: `/api/${options.as}/import`,
    query: { dryRun, onError, locationId, encoding, decimal, sheet, round, country, ...pairsOf(options.map, 'map.') },
    upload: { body: Readable.from(upload(), { objectMode: false }), size },
  });
  const answer = await readAnswer(response);
  const isStored = response.statusCode === 200 && !dryRun;
  if ('rows' in answer) console.log(printable(describe(answer as ImportReportDto, isStored)));
  if (response.statusCode !== 200) throw new UsageError(printable(withFlags(answer.detail ?? '')));
}

/** A file's text must not be able to steer the terminal. */
const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, '\uFFFD');

/** The server's advice names the options of its route. Text in quotes is the file's, and stays as it is. */
function withFlags(message: string): string {
  const option = /"[^"]*"|\b(?:map\.(\w+|<field>)=|onError=skip|round=true|(decimal|encoding|sheet|country)=)/g;
  return message.replace(option, (found, field?: string, name?: string) => {
    if (field ?? name) return field ? `--map ${field}=` : `--${name} `;
    return found === 'onError=skip' ? '--skip-errors' : found === 'round=true' ? '--round' : found;
  });
}

function describe(report: ImportReportDto, isStored: boolean): string {
  const { rows, created, updated, unchanged, skipped, columns, ignoredColumns } = report;
  const counts = `${created} created, ${updated} updated, ${unchanged} unchanged, ${skipped} skipped`;
  return [
    'Columns:',
    ...Object.entries(columns).map(([field, column]) => `  ${field.padEnd(16)} <- ${column}`),
    ...(ignoredColumns.length > 0 ? [`Ignored: ${ignoredColumns.join(', ')}`] : []),
    ...describeNotes('Warnings', report.warnings, report.warningCount),
    ...describeNotes('Errors', report.errors, report.errorCount),
    isStored ? `${rows} rows: ${counts}.` : `Nothing was stored. Of ${rows} rows, there would be ${counts}.`,
  ].join('\n');
}

function describeNotes(title: string, notes: ImportNoteDto[], count: number): string[] {
  if (count === 0) return [];
  // A shop's export has hundreds of image rows, which must not hide the other warnings.
  const isSkip = ({ message }: ImportNoteDto): number => Number(message.startsWith('The row '));
  const shown = notes
    .toSorted((a, b) => isSkip(a) - isSkip(b))
    .slice(0, SHOWN_NOTES)
    .map(({ line, column, message }) => {
      const place = [line && `line ${line}`, column].filter(Boolean).join(', ');
      return `  ${place && `${place}: `}${withFlags(message)}`;
    });
  return [`${title} (${count}):`, ...shown, ...(count > shown.length ? [`  and ${count - shown.length} more`] : [])];
}
