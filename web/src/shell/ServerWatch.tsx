import { useQueryClient } from '@tanstack/react-query';
import { Alert } from 'antd';
import { type ReactNode, useEffect, useState } from 'react';
import { useSession } from '../session/session';

const CHECK_MS = 4_000;

/** Says so while the server or its database is away, and loads everything again when it is back. */
export function ServerWatch(): ReactNode {
  const { api } = useSession();
  const queries = useQueryClient();
  const [isAway, setAway] = useState(false);

  useEffect(() => {
    let wasAway = false;
    const timer = setInterval(() => {
      if (document.hidden) return;
      void api
        .GET('/health', { signal: AbortSignal.timeout(2 * CHECK_MS) })
        .then(
          ({ response }) => !response.ok,
          () => true,
        )
        .then((hasFailed) => {
          if (wasAway && !hasFailed) void queries.invalidateQueries();
          setAway((wasAway = hasFailed));
        });
    }, CHECK_MS);
    return () => clearInterval(timer);
  }, [api, queries]);

  return (
    isAway && (
      <Alert
        banner
        type="error"
        title="The server does not answer. What you see may be out of date. It is tried again every few seconds."
      />
    )
  );
}
