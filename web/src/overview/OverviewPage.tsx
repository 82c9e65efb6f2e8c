import type { UseQueryResult } from '@tanstack/react-query';
import { Alert } from 'antd';
import type { InvenTrackClient } from 'inventrack/client';
import { type ReactNode, useState } from 'react';
import { Link, Navigate } from 'react-router';
import { ALL, type Call, useLoad, where } from '../common/calls';
import { DataTable } from '../common/DataTable';
import { formatNumber, sumOf } from '../common/format';
import { Loaded } from '../common/Loaded';
import { Page, Section, Tile } from '../common/Page';
import { orderColumns } from '../orders/order-columns';
import { useSession } from '../session/session';
import { hasSkippedSetup } from '../settings/skipped-setup';
import { SalesChart } from './SalesChart';

const COUNT = { pageSize: 1 };
const EXPIRY_DAYS = 30;

const total = (...queries: UseQueryResult<{ totalCount: number | null }>[]): string | undefined =>
  queries.every(({ data }) => data) ? formatNumber(sumOf(queries.map(({ data }) => data?.totalCount ?? 0))) : undefined;

export default function OverviewPage(): ReactNode {
  const { store, isAdmin, canWrite, money, isoDay } = useSession();
  const expiresBefore = isoDay(EXPIRY_DAYS);
  const products = useLoad(['any product'], (api) => api.GET('/api/products', where(COUNT)));
  const toShip = useLoad(['to ship'], (api) => api.GET('/api/orders', where({ ...COUNT, toShip: true })));
  const waiting = useLoad(['backordered'], (api) => api.GET('/api/orders', where({ ...COUNT, isBackordered: true })));
  const overdue = useLoad(['overdue'], (api) => api.GET('/api/invoices', where({ ...COUNT, overdue: true })));

  const expiring = useLoad(['expiring', expiresBefore], (api) =>
    api.GET('/api/lots', where({ ...COUNT, inStock: true, expiresBefore })),
  );
  // These read every product or open invoice, and so do not follow each change.
  const value = useQueryOnce('stock value', (api) => api.GET('/api/reports/valuation', where(COUNT)));
  const toBuy = useQueryOnce('to buy', (api) => api.GET('/api/reports/reorder', where(ALL)));
  const owed = useQueryOnce('owed', (api) => api.GET('/api/reports/receivables', where(COUNT)));

  const isEmpty = products.data?.totalCount === 0;
  if (isEmpty && isAdmin && !store.seller.name && !hasSkippedSetup()) return <Navigate to="/setup" replace />;

  return (
    <Page title={store.seller.name ?? 'Overview'}>
      {isAdmin && !store.seller.name && (
        <Alert
          type="warning"
          showIcon
          title={
            <>
              Your invoices have no seller yet. <Link to="/setup">Set up your shop</Link>
            </>
          }
        />
      )}
      {isEmpty && canWrite && (
        <Alert
          type="info"
          showIcon
          title={
            <>
              There are no products yet. <Link to="/import">Import a file</Link> or <Link to="/products">add one</Link>.
            </>
          }
        />
      )}
      <div className="tiles" role="group" aria-label="What needs doing">
        <Tile name="Orders to ship" value={total(toShip)} to="/orders?show=toShip" />
        <Tile name="Waiting for stock" value={total(waiting)} to="/orders?show=isBackordered" />
        <Tile name="Overdue invoices" value={total(overdue)} to="/invoices?show=overdue" />
        <Tile
          name="Products to reorder"
          value={toBuy && formatNumber(sumOf(toBuy.items.map(({ lines }) => lines.length)))}
          to="/reorder"
        />
        <Tile name="Lots expiring" value={total(expiring)} to={`/lots?expiresBefore=${expiresBefore}`} />
      </div>
      <SalesChart />
      <div className="tiles">
        <Tile name="Stock value" value={value && money(value.totalValue)} to="/reports/valuation" />
        <Tile name="Owed by customers" value={owed && money(owed.totalDue)} to="/reports/receivables" />
      </div>
      <Section title="Next to ship">
        <NextToShip />
      </Section>
    </Page>
  );
}

/** Reads once for each visit of the page. */
function useQueryOnce<Data>(name: string, call: (api: InvenTrackClient) => Call<Data>): Data | undefined {
  const [visit] = useState(Date.now);
  return useLoad([name, visit], call, { staleTime: 'static' }).data;
}

function NextToShip(): ReactNode {
  const session = useSession();
  const query = useLoad(['next to ship'], (api) => api.GET('/api/orders', where({ toShip: true, pageSize: 5 })));
  return (
    <Loaded query={query}>
      {({ items }) => <DataTable rows={items} columns={orderColumns(session)} empty="Everything has been shipped." />}
    </Loaded>
  );
}
