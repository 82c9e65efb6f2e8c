import { useQuery, type UseQueryOptions, type UseQueryResult } from '@tanstack/react-query';
import { type InvenTrackClient, unwrap } from 'inventrack/client';
import { useParams } from 'react-router';
import { useSession } from '../session/session';

/** A call of the typed client, before it is unwrapped. */
export type Call<Data = unknown> = Promise<{ data?: Data; error?: unknown; response: Response }>;

/** The parameters of a route with an `{id}`, and any further ones. */
export const at = <More extends object>(id: number, more?: More): { params: { path: { id: number } & More } } => ({
  params: { path: { id, ...(more as More) } },
});

/** The parameters of a list. */
export const where = <const Query>(query: Query): { params: { query: Query } } => ({ params: { query } });

/** The most that one page can hold, for lists that are short by their nature. */
export const ALL = { pageSize: 500 };

/** Reads something, and keeps it current. `key` must hold all that `call` depends on. */
export function useLoad<Data>(
  key: unknown[],
  call: (api: InvenTrackClient) => Call<Data>,
  options: Pick<UseQueryOptions<Data>, 'enabled' | 'staleTime' | 'placeholderData'> = {},
): UseQueryResult<Data> {
  const { api } = useSession();
  return useQuery({ queryKey: key, queryFn: () => unwrap<Data>(call(api)), ...options });
}

/** The `:id` of the page's address. */
export const usePageId = (): number => Number(useParams().id);
