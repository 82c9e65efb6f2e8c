import { constants, createGzip } from 'node:zlib';
import type { Response } from 'express';
import { type Export, type ExportFormat, MEDIA_TYPES } from '../export/export.dto.js';
import { clientGone, codeOf, Failure } from '../failures.js';
import { currentRequest } from '../scope.js';
import { sendChunks } from './send-chunks.js';

// Each chunk is flushed, so that the first rows are not held back to fill a block.
const GZIP = { level: 1, flush: constants.Z_SYNC_FLUSH, chunkSize: 64 * 1024 };

export const STREAM = {
  streams: true,
  produces: Object.values(MEDIA_TYPES),
  description: 'Every row from one snapshot, in id order. A failure midway breaks the connection.',
  errors: { 406: '`Accept` allows none of the formats.' },
};

function chooseFormat({ req }: Response): ExportFormat {
  const accepted = req.accepts([...Object.values(MEDIA_TYPES), 'application/ndjson', 'application/jsonl']);
  if (!accepted) throw new Failure('not_acceptable', 'not_acceptable', `Accept one of ${STREAM.produces.join(', ')}.`);
  return accepted === MEDIA_TYPES.csv ? 'csv' : accepted === MEDIA_TYPES.json ? 'json' : 'ndjson';
}

/** Streams an export to the client, with backpressure all the way to the database. */
export async function download(response: Response, name: string, rows: Export, asked?: ExportFormat): Promise<void> {
  const format = asked ?? chooseFormat(response);
  const isGzipped = response.req.acceptsEncodings('gzip', 'identity') === 'gzip';
  const setHeaders = (): void => {
    response.vary('Accept').vary('Accept-Encoding').setHeader('Content-Type', `${MEDIA_TYPES[format]}; charset=utf-8`);
    response.setHeader('Content-Disposition', `attachment; filename="${name}.${format}"`);
    if (isGzipped) response.setHeader('Content-Encoding', 'gzip');
  };
  if (response.req.method === 'HEAD') {
    setHeaders();
    return void response.end();
  }

  await rows(format, async (chunks) => {
    const iterator = chunks[Symbol.asyncIterator]();
    const first = await iterator.next();
    setHeaders();
    async function* all(): AsyncGenerator<Buffer> {
      for (let next = first; !next.done; next = await iterator.next()) yield next.value;
    }
    await sendChunks(response, all(), isGzipped ? createGzip(GZIP) : undefined).catch((error: unknown) => {
      throw codeOf(error) === 'ERR_STREAM_PREMATURE_CLOSE' ? clientGone() : error;
    });
  }).catch((error: unknown) => {
    // A client that has left is no failure of ours.
    if (!currentRequest()?.signal?.aborted) throw error;
  });
}
