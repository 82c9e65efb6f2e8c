import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { Alert, Button } from 'antd';
import { type ReactNode, useState } from 'react';
import { Navigate } from 'react-router';
import { ChoiceFilter, Filters, useParameter } from '../common/filters';
import { countOf, formatNumber } from '../common/format';
import { Loaded } from '../common/Loaded';
import { Page } from '../common/Page';
import { useSession } from '../session/session';
import { adviceHere } from './advice';
import { ColumnMapping } from './ColumnMapping';
import { dryRun, type ImportOptions, startImport, type Upload } from './import-calls';
import { ImportProgress } from './ImportProgress';
import { RowProblems } from './RowProblems';
import { SampleRows } from './SampleRows';

const TARGETS: Record<string, string> = { '': 'Products', customers: 'Customers', suppliers: 'Suppliers' };

export default function ImportPage(): ReactNode {
  const { canWrite } = useSession();
  const [file, setFile] = useState<File>();
  const [of] = useParameter('of');
  const target = of === 'customers' || of === 'suppliers' ? of : 'products';
  if (!canWrite) return <Navigate to="/" replace />;

  return (
    <Page
      title={file ? `Import ${file.name}` : 'Import'}
      actions={file && <Button onClick={() => setFile(undefined)}>Choose another file</Button>}
    >
      <Filters>
        <ChoiceFilter name="of" label="The file holds" of={TARGETS} />
      </Filters>
      {file ? (
        <FileImport key={target} file={file} target={target} />
      ) : (
        <label className="dropzone">
          <strong>Drop a file here, or choose one</strong>
          <span className="faint">
            CSV, TSV, XLSX, JSON or NDJSON, up to 200 MB. You see what it would do before anything is stored.
          </span>
          <input type="file" onChange={({ target: input }) => setFile(input.files?.[0])} />
        </label>
      )}
    </Page>
  );
}

function FileImport(upload: Upload): ReactNode {
  const { target } = upload;
  const { api } = useSession();
  const [options, setOptions] = useState<ImportOptions>({});
  const preview = useQuery({
    queryKey: ['dry run', target, options],
    queryFn: ({ signal }) => dryRun(api, upload, options, signal),
    placeholderData: keepPreviousData,
    staleTime: 'static',
    gcTime: 0,
  });
  const start = useMutation({
    mutationFn: (onError: ImportOptions['onError']) => startImport(api, upload, { ...options, onError }),
  });
  if (start.data) return <ImportProgress id={start.data.id} rows={preview.data?.report.rows ?? 0} />;

  return (
    <Loaded query={preview}>
      {({ report, fault }) => {
        const { created, updated, unchanged, skipped, errorCount } = report;
        const [willUpdate, same, left] = [updated, unchanged, skipped].map(formatNumber);
        const confirm = (
          <Button
            type="primary"
            disabled={created + updated === 0}
            loading={start.isPending || preview.isFetching}
            onClick={() => start.mutate(errorCount > 0 ? 'skip' : 'abort')}
          >
            {errorCount > 0 ? 'Import without the faulty rows' : 'Import'}
          </Button>
        );
        return (
          <>
            <Alert
              showIcon
              type={fault ? 'error' : errorCount > 0 ? 'warning' : 'info'}
              title={
                (fault && (preview.isFetching ? 'Checking again…' : adviceHere(fault))) ??
                `This would create ${countOf(created, target.slice(0, -1))} and update ${willUpdate}. Unchanged: ${same}. Rows that are skipped or belong to another: ${left}.`
              }
              action={!fault && confirm}
            />
            {start.error && <Alert showIcon type="error" title={start.error.message} />}
            {!fault && <RowProblems report={report} />}
            <SampleRows records={report.preview ?? []} />
            <ColumnMapping target={target} report={report} options={options} onChange={setOptions} />
          </>
        );
      }}
    </Loaded>
  );
}
