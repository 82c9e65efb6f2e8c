import type { UseQueryResult } from '@tanstack/react-query';
import { Alert, Button } from 'antd';
import type { ReactNode } from 'react';

/** A browser says only that a request has failed. */
export const messageOf = (error: Error): string =>
  error instanceof TypeError ? 'The server cannot be reached.' : error.message;

export function Failed({ error, onRetry }: { error: Error; onRetry: () => void }): ReactNode {
  return <Alert type="error" showIcon title={messageOf(error)} action={<Button onClick={onRetry}>Try again</Button>} />;
}

export const Loading = (): ReactNode => (
  <p className="faint" aria-busy>
    Loading…
  </p>
);

/** A query's loading and error states. What was loaded before stays on show when a refresh fails. */
export function Loaded<Data>({
  query,
  children,
}: {
  query: UseQueryResult<Data>;
  children: (data: Data) => ReactNode;
}): ReactNode {
  return (
    <>
      {query.error && <Failed error={query.error} onRetry={() => void query.refetch()} />}
      {query.isPending && <Loading />}
      {query.data !== undefined && children(query.data)}
    </>
  );
}
