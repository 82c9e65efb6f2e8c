import { QueryClient, QueryClientProvider, useQuery } from '@tanstack/react-query';
import { createClient, unwrap } from 'inventrack/client';
import { type ReactNode, useCallback, useMemo, useState } from 'react';
import { Loaded } from '../common/Loaded';
import { SessionContext } from './session';
import { SignInPage } from './SignInPage';

// Session storage ends with the tab, so a key does not linger on a shared computer.
const STORAGE_KEY = 'inventrack.token';

/** Shows its children to somebody who is signed in, and the sign-in page to anybody else. */
export function SessionGate({ children }: { children: ReactNode }): ReactNode {
  const [token, setToken] = useState(sessionStorage.getItem(STORAGE_KEY));
  const [queries] = useState(
    () => new QueryClient({ defaultOptions: { queries: { retry: false, networkMode: 'always' } } }),
  );
  const signOut = useCallback(() => {
    sessionStorage.removeItem(STORAGE_KEY);
    setToken(null);
    queries.clear();
  }, [queries]);
  const signIn = (accepted: string): void => {
    sessionStorage.setItem(STORAGE_KEY, accepted);
    setToken(accepted);
  };

  return (
    <QueryClientProvider client={queries}>
      {token ? (
        <SignedIn token={token} signOut={signOut}>
          {children}
        </SignedIn>
      ) : (
        <SignInPage onToken={signIn} />
      )}
    </QueryClientProvider>
  );
}

function SignedIn({
  token,
  signOut,
  children,
}: {
  token: string;
  signOut: () => void;
  children: ReactNode;
}): ReactNode {
  const api = useMemo(() => {
    const client = createClient({ token });
    client.use({ onResponse: ({ response }) => (response.status === 401 ? signOut() : undefined) });
    return client;
  }, [token, signOut]);
  const me = useQuery({ queryKey: ['me'], queryFn: () => unwrap(api.GET('/api/auth/me')), staleTime: 'static' });

  return (
    <Loaded query={me}>
      {(caller) => {
        const format = new Intl.NumberFormat(undefined, {
          style: 'currency',
          currency: caller.currency,
          maximumFractionDigits: 4,
        });
        const session = {
          api,
          caller,
          signOut,
          canWrite: caller.role !== 'viewer',
          money: (amount: number) => format.format(amount),
        };
        return <SessionContext value={session}>{children}</SessionContext>;
      }}
    </Loaded>
  );
}
