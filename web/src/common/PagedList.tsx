import { keepPreviousData } from '@tanstack/react-query';
import { Button } from 'antd';
import type { InvenTrackClient } from 'inventrack/client';
import { type ReactNode, useState } from 'react';
import { type Call, useLoad } from './calls';
import { DataTable, type TableProps } from './DataTable';
import { useParameter } from './filters';
import { formatNumber } from './format';
import { Loaded } from './Loaded';
import { Section } from './Page';

export const PAGE_SIZE = 20;

interface Paged<Row> {
  items: Row[];
  totalCount: number | null;
}

interface Props<Row, Answer> extends TableProps<Row> {
  /** All that `load` depends on. */
  queryKey: unknown[];
  load: (api: InvenTrackClient, paging: { page: number; pageSize: number }) => Call<Answer & Paged<Row>>;
  /** For the page's main list, whose page number stands in the address. */
  isMain?: boolean;
  /** Makes it a section of its own, which is left out while it is empty. */
  title?: string;
  /** Above the rows, such as a report's totals. */
  summary?: (answer: Answer) => ReactNode;
}

export function Pages({
  page,
  total,
  onChange,
}: {
  page: number;
  total: number;
  onChange: (page: number) => void;
}): ReactNode {
  if (total <= PAGE_SIZE && page === 1) return null;
  return (
    <div className="page-head">
      <span className="faint">
        Page {formatNumber(page)} of {formatNumber(Math.ceil(total / PAGE_SIZE))}
      </span>
      <div className="row">
        <Button disabled={page === 1} onClick={() => onChange(page - 1)}>
          Previous
        </Button>
        <Button disabled={page * PAGE_SIZE >= total} onClick={() => onChange(page + 1)}>
          Next
        </Button>
      </div>
    </div>
  );
}

/** One of the API's lists, paged by the server. */
export function PagedList<Row extends object, Answer = unknown>({
  queryKey,
  load,
  isMain,
  title,
  summary,
  ...table
}: Props<Row, Answer>): ReactNode {
  const [inAddress, own] = [useParameter('page'), useState(1)];
  const [shown = 1, setPage] = isMain ? inAddress : own;
  const page = Number(shown) || 1;
  const query = useLoad([...queryKey, page], (api) => load(api, { page, pageSize: PAGE_SIZE }), {
    placeholderData: keepPreviousData,
  });
  if (title && !query.error && !query.data?.totalCount) return null;

  const list = (
    <Loaded query={query}>
      {(answer) => (
        <>
          {summary?.(answer)}
          <DataTable rows={answer.items} {...table} />
          <Pages page={page} total={answer.totalCount ?? 0} onChange={setPage} />
        </>
      )}
    </Loaded>
  );
  return title ? <Section title={title}>{list}</Section> : list;
}
