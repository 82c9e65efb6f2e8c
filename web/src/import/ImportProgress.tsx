import { useQuery } from '@tanstack/react-query';
import { Alert, Button, Progress } from 'antd';
import { unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { countOf, formatNumber } from '../common/format';
import { Loaded } from '../common/Loaded';
import { Section } from '../common/Page';
import { useSession } from '../session/session';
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
      {({ target, status, rowsRead, report, error, finishedAt }) =>
        finishedAt ? (
          <>
            <Alert
              showIcon
              type={error ? 'error' : 'success'}
              title={
                error?.detail ??
                `Created ${countOf(report?.created ?? 0, target.slice(0, -1))} and updated ${formatNumber(report?.updated ?? 0)}.`
              }
              action={
                !error && (
                  <Button type="primary" href={`#/${target}`}>
                    See the {target}
                  </Button>
                )
              }
            />
            {report && <RowProblems report={report} />}
          </>
        ) : (
          <Section
            title={
              status === 'queued'
                ? 'Waiting for its turn'
                : rowsRead < rows
                  ? `Read ${formatNumber(rowsRead)} of ${formatNumber(rows)} rows`
                  : `Writing the ${target}`
            }
          >
            <Progress
              aria-label="Progress"
              status="active"
              showInfo={false}
              percent={(rowsRead / rows) * READING_PERCENT}
            />
            It goes on if you leave this page.
          </Section>
        )
      }
    </Loaded>
  );
}
