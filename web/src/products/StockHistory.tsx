import { useQuery } from '@tanstack/react-query';
import { Table } from 'antd';
import { type InvenTrackClient, type Schemas, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Area, AreaChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { useSession } from '../session/session';
import { formatNumber, formatTime } from '../common/format';
import { Loaded } from '../common/Loaded';
import { emptyAs, WIDE } from '../common/PagedTable';
import { ACCENT } from '../common/theme';

type Entry = Schemas['MovementDto'] & { time: number; total: number };

/** The last 500 movements, newest first, each with the total over all locations after it. */
async function loadHistory(api: InvenTrackClient, productId: number): Promise<Entry[]> {
  const { items } = await unwrap(
    api.GET('/api/stock/movements', { params: { query: { productId, sort: '-id', pageSize: 500 } } }),
  );
  if (!items[0]) return [];
  const params = { path: { id: productId }, query: { asOf: items[0].createdAt } };
  // In ten-thousandths, where doubles add up exactly.
  let total = Math.round((await unwrap(api.GET('/api/products/{id}/stock', { params }))).quantityInStock * 1e4);
  return items.map((movement) => {
    const entry = { ...movement, time: Date.parse(movement.createdAt), total: total / 1e4 };
    total -= Math.round(movement.quantity * 1e4);
    return entry;
  });
}

export function StockHistory({ productId }: { productId: number }): ReactNode {
  const { api } = useSession();
  const query = useQuery({ queryKey: ['history', productId], queryFn: () => loadHistory(api, productId) });
  return (
    <Loaded query={query}>
      {(entries) => (
        <>
          {entries[0] && (
            <AreaChart
              margin={{ top: 8, right: 24 }}
              responsive
              data={[...entries.toReversed(), { ...entries[0], time: query.dataUpdatedAt }]}
              style={{ width: '100%', height: 220, marginBottom: 16 }}
            >
              <CartesianGrid vertical={false} stroke="#eee" />
              <XAxis
                dataKey="time"
                type="number"
                domain={['dataMin', 'dataMax']}
                tickFormatter={formatTime}
                minTickGap={60}
              />
              <YAxis tickFormatter={formatNumber} width="auto" />
              <Tooltip labelFormatter={(time) => formatTime(Number(time))} />
              <Area
                dataKey="total"
                name="In stock"
                type="stepAfter"
                stroke={ACCENT}
                fill={ACCENT}
                fillOpacity={0.12}
                isAnimationActive={false}
              />
            </AreaChart>
          )}
          <Table
            rowKey="id"
            size="small"
            scroll={WIDE}
            dataSource={entries}
            locale={emptyAs('Its stock has never moved')}
            pagination={{ hideOnSinglePage: true, showSizeChanger: false }}
            columns={[
              { title: 'When', dataIndex: 'time', render: formatTime },
              { title: 'Kind', dataIndex: 'kind' },
              { title: 'Change', dataIndex: 'quantity', align: 'right', render: formatNumber },
              { title: 'In stock', dataIndex: 'total', align: 'right', render: formatNumber },
              { title: 'Reason', dataIndex: 'reason' },
              { title: 'By', dataIndex: 'actor' },
            ]}
          />
        </>
      )}
    </Loaded>
  );
}
