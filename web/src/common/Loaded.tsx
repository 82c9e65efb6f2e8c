import type { UseQueryResult } from '@tanstack/react-query';
import { Alert, Button, Skeleton } from 'antd';
import type { ReactNode } from 'react';

export function Failed({ error, onRetry }: { error: Error; onRetry: () => void }): ReactNode {
  return <Alert type="error" showIcon title={error.message} action={<Button onClick={onRetry}>Try again</Button>} />;
}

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
      {query.isPending && <Skeleton active />}
      {query.data !== undefined && children(query.data)}
    </>
  );
}
