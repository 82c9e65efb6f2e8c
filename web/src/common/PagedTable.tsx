import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Empty, Table, type TableColumnsType } from 'antd';
import { type ReactNode, useState } from 'react';
import { Loaded } from './Loaded';

interface Props<Row> {
  /** Give the component a `key` that changes with the filters, so that it goes back to the first page. */
  queryKey: unknown[];
  load: (paging: { page: number; pageSize: number }) => Promise<{ items: Row[]; totalCount: number | null }>;
  columns: TableColumnsType<Row>;
  emptyText: string;
  pageSize?: number;
}

export const WIDE = { x: 'max-content' };

export const emptyAs = (text: string): { emptyText: ReactNode } => ({
  emptyText: <Empty image={Empty.PRESENTED_IMAGE_SIMPLE} description={text} />,
});

/** One of the API's lists, paged by the server. */
export function PagedTable<Row extends { id: number }>({
  queryKey,
  load,
  columns,
  emptyText,
  pageSize = 20,
}: Props<Row>): ReactNode {
  const [page, setPage] = useState(1);
  const query = useQuery({
    queryKey: [...queryKey, page],
    queryFn: () => load({ page, pageSize }),
    placeholderData: keepPreviousData,
  });
  return (
    <Loaded query={query}>
      {({ items, totalCount }) => (
        <Table
          rowKey="id"
          size="middle"
          scroll={WIDE}
          columns={columns}
          dataSource={items}
          loading={query.isPlaceholderData}
          locale={emptyAs(emptyText)}
          pagination={{
            current: page,
            pageSize,
            total: totalCount ?? 0,
            onChange: setPage,
            showSizeChanger: false,
            hideOnSinglePage: true,
          }}
        />
      )}
    </Loaded>
  );
}
