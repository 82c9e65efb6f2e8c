import { useQuery } from '@tanstack/react-query';
import { Button, Card, Col, Result, Row, Statistic } from 'antd';
import { unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { productLink } from '../products/columns';
import { useSession } from '../session/session';
import { formatNumber } from '../common/format';
import { Loaded } from '../common/Loaded';
import { PagedTable } from '../common/PagedTable';
import { PageTitle } from '../common/PageTitle';
import { lastDays, SalesChart } from './SalesChart';

export function OverviewPage(): ReactNode {
  const { api, canWrite } = useSession();
  const products = useQuery({
    queryKey: ['product count'],
    queryFn: () => unwrap(api.GET('/api/products', { params: { query: { pageSize: 1 } } })),
  });
  const firstSteps = [
    <Button key="import" type="primary" href="#/import">
      Import a file
    </Button>,
    <Link key="add" to="/products">
      Add products by hand
    </Link>,
  ];
  return (
    <Loaded query={products}>
      {({ totalCount }) =>
        totalCount ? (
          <Figures productCount={totalCount} />
        ) : (
          <Result
            title="The store is empty"
            subTitle="Bring your catalogue from Shopify, WooCommerce, PrestaShop or any spreadsheet."
            extra={canWrite && firstSteps}
          />
        )
      }
    </Loaded>
  );
}

function Figures({ productCount }: { productCount: number }): ReactNode {
  const { api, money } = useSession();
  const days = lastDays(30);
  const sales = useQuery({
    queryKey: ['sales', days[0]],
    queryFn: () =>
      unwrap(
        api.GET('/api/reports/sales', { params: { query: { from: days[0], to: days.at(-1), pageSize: days.length } } }),
      ),
  });
  // It replays the whole ledger, so it is read on each visit and not on each event.
  const valuation = useQuery({
    queryKey: ['valuation'],
    queryFn: () => unwrap(api.GET('/api/reports/valuation', { params: { query: { pageSize: 1 } } })),
    staleTime: 'static',
    gcTime: 0,
  });
  const tile = (content: ReactNode): ReactNode => (
    <Col xs={24} sm={8}>
      <Card>{content}</Card>
    </Col>
  );

  return (
    <>
      <PageTitle title="Overview" />
      <Row gutter={[16, 16]}>
        {tile(
          <Loaded query={sales}>
            {(report) => <Statistic title="Sales, last 30 days" value={money(report.totalRevenue)} />}
          </Loaded>,
        )}
        {tile(
          <Loaded query={valuation}>
            {(report) => <Statistic title="Stock value (FIFO)" value={money(report.totalValue)} />}
          </Loaded>,
        )}
        {tile(<Statistic title="Products" value={formatNumber(productCount)} />)}
      </Row>
      <Card title="Sales by day">
        <Loaded query={sales}>{(report) => <SalesChart days={days} rows={report.items} />}</Loaded>
      </Card>
      <Card title="Low stock">
        <PagedTable
          queryKey={['low stock']}
          load={(query) => unwrap(api.GET('/api/products/low-stock', { params: { query } }))}
          pageSize={5}
          emptyText="Nothing is at or under its reorder level"
          columns={[
            { title: 'SKU', dataIndex: 'sku' },
            { title: 'Name', render: productLink },
            { title: 'Available', dataIndex: 'quantityAvailable', align: 'right', render: formatNumber },
            { title: 'Reorder level', dataIndex: 'reorderLevel', align: 'right', render: formatNumber },
          ]}
        />
      </Card>
    </>
  );
}
