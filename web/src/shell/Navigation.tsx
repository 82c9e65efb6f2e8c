import {
  AppstoreOutlined,
  BarChartOutlined,
  BarcodeOutlined,
  CheckSquareOutlined,
  FileTextOutlined,
  HistoryOutlined,
  HomeOutlined,
  MenuOutlined,
  RollbackOutlined,
  SettingOutlined,
  ShopOutlined,
  ShoppingCartOutlined,
  SyncOutlined,
  TagsOutlined,
  TeamOutlined,
  TruckOutlined,
  UploadOutlined,
  WalletOutlined,
} from '@ant-design/icons';
import { type ComponentType, type ReactNode, useState } from 'react';
import { NavLink } from 'react-router';
import { useSession } from '../session/session';

type Entry = [path: string, name: string, icon: ComponentType<{ 'aria-hidden': boolean }>];

const OVERVIEW: Entry = ['/', 'Overview', HomeOutlined];
const ORDERS: Entry = ['/orders', 'Orders', ShoppingCartOutlined];
const PRODUCTS: Entry = ['/products', 'Products', TagsOutlined];
const STOCKTAKES: Entry = ['/stocktakes', 'Stocktakes', CheckSquareOutlined];

const AREAS: Record<string, Entry[]> = {
  '': [OVERVIEW],
  Selling: [ORDERS, ['/customers', 'Customers', TeamOutlined]],
  Warehouse: [PRODUCTS, ['/stock', 'Stock', AppstoreOutlined], ['/lots', 'Lots', BarcodeOutlined], STOCKTAKES],
  Buying: [
    ['/reorder', 'Reorder', SyncOutlined],
    ['/purchase-orders', 'Purchase orders', TruckOutlined],
    ['/suppliers', 'Suppliers', ShopOutlined],
  ],
  Books: [
    ['/invoices', 'Invoices', FileTextOutlined],
    ['/payments', 'Payments', WalletOutlined],
    ['/credit-notes', 'Credit notes', RollbackOutlined],
    ['/reports', 'Reports', BarChartOutlined],
  ],
  Shop: [
    ['/import', 'Import', UploadOutlined],
    ['/history', 'History', HistoryOutlined],
    ['/settings', 'Settings', SettingOutlined],
  ],
};

/** A sidebar, and on a phone a bottom bar that opens it. */
export function Navigation(): ReactNode {
  const { canWrite } = useSession();
  const [isOpen, setOpen] = useState(false);
  const linkOf = ([path, name, Icon]: Entry): ReactNode =>
    (canWrite || path !== '/import') && (
      <NavLink key={path} to={path} end={path === '/'} onClick={() => setOpen(false)}>
        <Icon aria-hidden /> {name}
      </NavLink>
    );

  return (
    <>
      <nav className={isOpen ? 'sidebar open' : 'sidebar'} aria-label="Pages">
        <div className="brand">InvenTrack</div>
        {Object.entries(AREAS).map(([area, entries]) => (
          <div key={area}>
            {area && <h2>{area}</h2>}
            {entries.map(linkOf)}
          </div>
        ))}
      </nav>
      <nav className="bottombar" aria-label="Main pages">
        {[OVERVIEW, ORDERS, PRODUCTS, STOCKTAKES].map(linkOf)}
        <button aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          <MenuOutlined aria-hidden /> More
        </button>
      </nav>
    </>
  );
}
