import { useQuery } from '@tanstack/react-query';
import { Button, Card, Progress, Result } from 'antd';
import { unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { useSession } from '../session/session';
import { formatNumber } from '../common/format';
import { Loaded } from '../common/Loaded';
import { RowProblems } from './RowProblems';

/** Reading is about a third of the work. The server cannot tell how far the writing is. */
const READING_PERCENT = 35;

export function ImportProgress({ id, rows }: { id: number; rows: number }): ReactNode {
  const { api } = useSession();
  const query = useQuery({
    queryKey: ['import', id],
    queryFn: () => unwrap(api.GET('/api/imports/{id}', { params: { path: { id } } })),
    refetchInterval: ({ state }) => (state.data?.finishedAt ? false : 400),
  });

  return (
    <Loaded query={query}>
      {({ status, rowsRead, report, error, finishedAt }) =>
        finishedAt ? (
          <>
            <Result
              status={error ? 'error' : 'success'}
              title={
                error?.detail ??
                `Created ${formatNumber(report?.created ?? 0)} products and updated ${formatNumber(report?.updated ?? 0)}`
              }
              extra={
                !error && (
                  <Button type="primary" href="#/products">
                    See the products
                  </Button>
                )
              }
            />
            {report && <RowProblems report={report} />}
          </>
        ) : (
          <Card
            title={
              status === 'queued'
                ? 'Waiting for its turn'
                : rowsRead < rows
                  ? `Read ${formatNumber(rowsRead)} of ${formatNumber(rows)} rows`
                  : 'Writing the products'
            }
          >
            <Progress status="active" showInfo={false} percent={(rowsRead / rows) * READING_PERCENT} />
            It goes on if you leave this page.
          </Card>
        )
      }
    </Loaded>
  );
}
