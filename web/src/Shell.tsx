import { Flex, Layout, Menu, Result, Skeleton, Typography } from 'antd';
import type { ReactNode } from 'react';
import { Link, Route, Routes, useLocation, useNavigate } from 'react-router';
import { CustomerPage } from './customers/CustomerPage';
import { CustomersPage } from './customers/CustomersPage';
import { ImportPage } from './import/ImportPage';
import { OrderPage } from './orders/OrderPage';
import { OrdersPage } from './orders/OrdersPage';
import { OverviewPage } from './overview/OverviewPage';
import { ProductPage } from './products/ProductPage';
import { ProductsPage } from './products/ProductsPage';
import { Account } from './session/Account';
import { useLiveUpdates } from './session/live';
import { useSession } from './session/session';

const SECTIONS = { '': 'Overview', products: 'Products', orders: 'Orders', customers: 'Customers', import: 'Import' };

export function Shell(): ReactNode {
  const { canWrite } = useSession();
  const navigate = useNavigate();
  const [, section] = useLocation().pathname.split('/');
  const hasStarted = useLiveUpdates();
  const items = Object.entries(SECTIONS)
    .filter(([path]) => canWrite || path !== 'import')
    .map(([path, label]) => ({ key: `/${path}`, label: <Link to={`/${path}`}>{label}</Link> }));

  return (
    <Layout style={{ minHeight: '100vh' }}>
      <Layout.Header style={{ display: 'flex', alignItems: 'center', gap: 16, paddingInline: 24 }}>
        <Typography.Text strong style={{ color: 'white', fontSize: 18, whiteSpace: 'nowrap' }}>
          InvenTrack
        </Typography.Text>
        <Menu
          theme="dark"
          mode="horizontal"
          items={items}
          selectedKeys={[`/${section}`]}
          onClick={({ key }) => void navigate(key)}
          style={{ flex: 1, minWidth: 0 }}
        />
        <Account />
      </Layout.Header>
      <Layout.Content style={{ padding: 24, width: '100%', maxWidth: 1280, margin: '0 auto', boxSizing: 'border-box' }}>
        <Flex vertical gap="middle">
          {hasStarted ? (
            <Routes>
              <Route index element={<OverviewPage />} />
              <Route path="products" element={<ProductsPage />} />
              <Route path="products/:id" element={<ProductPage />} />
              <Route path="orders" element={<OrdersPage />} />
              <Route path="orders/:id" element={<OrderPage />} />
              <Route path="customers" element={<CustomersPage />} />
              <Route path="customers/:id" element={<CustomerPage />} />
              <Route path="import" element={<ImportPage />} />
              <Route path="*" element={<Result status="warning" title="There is no such page" />} />
            </Routes>
          ) : (
            <Skeleton active />
          )}
        </Flex>
      </Layout.Content>
    </Layout>
  );
}
