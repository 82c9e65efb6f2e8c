import { Choice } from '../validation/fields.js';

export const MEDIA_TYPES = { ndjson: 'application/x-ndjson', json: 'application/json', csv: 'text/csv' };
export type ExportFormat = keyof typeof MEDIA_TYPES;

export class FormatQuery {
  @Choice(Object.keys(MEDIA_TYPES), { optional: true, description: 'Else chosen by `Accept`, else `ndjson`.' })
  format?: ExportFormat;
}

/** Rows that can be written out in any format. `consume` gets the bytes, and sets the pace. */
export type Export = (format: ExportFormat, consume: (chunks: AsyncIterable<Buffer>) => Promise<void>) => Promise<void>;
