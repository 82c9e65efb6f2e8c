import { Button, Flex, Input, Spin, Table, type TableColumnsType, Tag, Typography } from 'antd';
import { type ReactNode, useDeferredValue, useEffect, useMemo, useRef, useState } from 'react';
import { listen } from '../session/live';
import { useSession } from '../session/session';
import { formatNumber } from '../common/format';
import { Failed } from '../common/Loaded';
import { emptyAs, WIDE } from '../common/PagedTable';
import { PageTitle } from '../common/PageTitle';
import { Catalogue, fold, type Row, type Snapshot } from './catalogue';
import { productLink } from './columns';
import { NewProductDialog } from './ProductDialogs';

const PAGE_SIZE = 20;

export function ProductsPage(): ReactNode {
  const { api, canWrite, money } = useSession();
  const [{ rows, status, error }, setSnapshot] = useState<Snapshot>({ rows: [], status: 'loading' });
  const catalogue = useRef<Catalogue>(undefined);
  useEffect(() => {
    const own = (catalogue.current = new Catalogue(api, setSnapshot));
    const stopListening = listen({ onEvent: (event) => own.notice(event), onGap: () => void own.load() });
    void own.load();
    return () => {
      stopListening();
      own.close();
    };
  }, [api]);

  const [search, setSearch] = useState('');

  const [page, setPage] = useState(1);
  const [isCreating, setCreating] = useState(false);
  const wanted = useDeferredValue(fold(search.trim()));
  const shown = useMemo(() => (wanted ? rows.filter(({ text }) => text.includes(wanted)) : rows), [rows, wanted]);
  const current = Math.min(page, Math.ceil(shown.length / PAGE_SIZE) || 1);
  const reload = (): void => void catalogue.current?.load();

  const columns: TableColumnsType<Row> = [
    { key: 'sku', title: 'SKU', dataIndex: 'sku' },
    {
      key: 'text',
      title: 'Name',
      render: (row: Row) => (
        <>
          {productLink(row)} {row.isActive || <Tag>inactive</Tag>}
        </>
      ),
    },
    { key: 'category', title: 'Category', dataIndex: 'category', responsive: ['lg'] },
    { key: 'price', title: 'Price', dataIndex: 'price', align: 'right', render: money },
    { key: 'quantityInStock', title: 'In stock', dataIndex: 'quantityInStock', align: 'right', render: formatNumber },
    {
      key: 'quantityAvailable',
      title: 'Available',
      dataIndex: 'quantityAvailable',
      align: 'right',
      render: formatNumber,
    },
  ];

  return (
    <>
      <PageTitle title="Products">
        {canWrite && (
          <Button type="primary" onClick={() => setCreating(true)}>
            New product
          </Button>
        )}
      </PageTitle>
      <Flex gap="middle" align="center" wrap>
        <Input
          allowClear
          aria-label="Filter"
          placeholder="Filter by name, SKU or category"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          style={{ width: 300 }}
        />
        {status === 'loading' && <Spin size="small" />}
        <Typography.Text role="status">
          {wanted && `${formatNumber(shown.length)} of `}
          {formatNumber(rows.length)} {rows.length === 1 ? 'product' : 'products'}
          {status !== 'loaded' && ' so far'}
        </Typography.Text>
        <Button onClick={status === 'loading' ? () => catalogue.current?.cancel() : reload}>
          {status === 'loading' ? 'Cancel' : 'Reload'}
        </Button>
      </Flex>
      {error && <Failed error={error} onRetry={reload} />}
      {/* It gets a copy of one page: it would walk through all rows on every render, and miss a change in place. */}
      <Table
        rowKey="id"
        size="middle"
        scroll={WIDE}
        showSorterTooltip={false}
        columns={columns.map((column) => ({ ...column, sorter: true }))}
        dataSource={shown.slice((current - 1) * PAGE_SIZE, current * PAGE_SIZE).map((row) => ({ ...row }))}
        locale={emptyAs(status === 'loading' ? 'Loading…' : wanted ? 'No product matches' : 'No products yet')}
        pagination={{ current, pageSize: PAGE_SIZE, total: shown.length, showSizeChanger: false }}
        onChange={(paging, _filters, sorter, { action }) => {
          const { columnKey, order } = [sorter].flat()[0] ?? {};
          if (action === 'sort')
            catalogue.current?.sortBy(
              order ? { key: columnKey as keyof Row, direction: order === 'ascend' ? 1 : -1 } : undefined,
            );
          setPage(action === 'sort' ? 1 : (paging.current ?? 1));
        }}
      />
      {isCreating && <NewProductDialog onClose={() => setCreating(false)} />}
    </>
  );
}
