import { keepPreviousData, useMutation, useQuery } from '@tanstack/react-query';
import { Alert, Button, Spin, Typography, Upload } from 'antd';
import { type ReactNode, useState } from 'react';
import { useSession } from '../session/session';
import { formatNumber } from '../common/format';
import { Loaded } from '../common/Loaded';
import { PageTitle } from '../common/PageTitle';
import { ColumnMapping } from './ColumnMapping';
import { dryRun, type ImportOptions, startImport } from './import-calls';
import { ImportProgress } from './ImportProgress';
import { RowProblems } from './RowProblems';

export function ImportPage(): ReactNode {
  const [file, setFile] = useState<File>();
  function take(chosen: File): false {
    setFile(chosen);
    return false;
  }
  return (
    <>
      <PageTitle title={file ? `Import ${file.name}` : 'Import'}>
        {file && <Button onClick={() => setFile(undefined)}>Choose another file</Button>}
      </PageTitle>
      {file ? (
        <FileImport file={file} />
      ) : (
        <Upload.Dragger beforeUpload={take} showUploadList={false} height={240}>
          <Typography.Title level={2} style={{ fontSize: 18 }}>
            Drop a file here, or choose one
          </Typography.Title>
          <Typography.Text type="secondary">
            CSV, TSV, XLSX, JSON or NDJSON, up to 200 MB. You see what it would do before anything is stored.
          </Typography.Text>
        </Upload.Dragger>
      )}
    </>
  );
}

function FileImport({ file }: { file: File }): ReactNode {
  const { api } = useSession();
  const [options, setOptions] = useState<ImportOptions>({});
  const preview = useQuery({
    queryKey: ['dry run', options],
    queryFn: ({ signal }) => dryRun(api, file, options, signal),
    placeholderData: keepPreviousData,
    staleTime: 'static',
    gcTime: 0,
  });
  const start = useMutation({
    mutationFn: (onError: ImportOptions['onError']) => startImport(api, file, { ...options, onError }),
  });
  if (start.data) return <ImportProgress id={start.data.id} rows={preview.data?.report.rows ?? 0} />;

  return (
    <Loaded query={preview}>
      {({ report, fault }) => {
        const { created, updated, unchanged, skipped, errorCount } = report;
        const [willCreate, willUpdate, same, left] = [created, updated, unchanged, skipped].map(formatNumber);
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
                fault ??
                `This would create ${willCreate} products and update ${willUpdate}. ${same} are unchanged, and ${left} rows are skipped.`
              }
              action={!fault && confirm}
            />
            {start.error && <Alert showIcon type="error" title={start.error.message} />}
            <Spin spinning={preview.isFetching}>
              <ColumnMapping report={report} options={options} onChange={setOptions} />
            </Spin>
            {!fault && <RowProblems report={report} />}
          </>
        );
      }}
    </Loaded>
  );
}
