import { ApiError, type InvenTrackClient, type paths, type Schemas, unwrap } from 'inventrack/client';

export type ImportOptions = NonNullable<paths['/api/products/import']['post']['parameters']['query']> & {
  country?: string;
};

export type Target = Schemas['ImportJobDto']['target'];

export interface Upload {
  file: File;
  target: Target;
}

export interface Preview {
  report: Schemas['ImportReportDto'];
  /** Why the file as a whole cannot be imported. Errors in single rows can be skipped instead. */
  fault?: string;
}

function send(
  api: InvenTrackClient,
  { file, target }: Upload,
  query: ImportOptions,
  init: { headers?: Record<string, string>; signal?: AbortSignal },
): Promise<unknown> {
  const headers = { ...init.headers, 'Content-Type': 'application/octet-stream' };
  // The types know a binary body only as a string, so the file goes in by way of the serializer.
  return unwrap(
    api.POST(`/api/${target}/import` as '/api/products/import', {
      ...init,
      headers,
      params: { query },
      body: '',
      bodySerializer: () => file,
    }),
  );
}

/** A refused dry run has a report too, and that is just what the user needs to see. */
export async function dryRun(
  api: InvenTrackClient,
  upload: Upload,
  options: ImportOptions,
  signal: AbortSignal,
): Promise<Preview> {
  try {
    return {
      report: (await send(api, upload, { ...options, dryRun: true, onError: 'skip' }, { signal })) as Preview['report'],
    };
  } catch (error) {
    if (!(error instanceof ApiError && 'rows' in error.problem)) throw error;
    return { report: error.problem as unknown as Preview['report'], fault: error.message };
  }
}

export async function startImport(
  api: InvenTrackClient,
  upload: Upload,
  options: ImportOptions,
): Promise<Schemas['ImportJobDto']> {
  return (await send(api, upload, options, { headers: { Prefer: 'respond-async' } })) as Schemas['ImportJobDto'];
}
