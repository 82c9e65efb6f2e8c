import { Alert } from 'antd';
import { type ReactNode, Suspense, useEffect } from 'react';
import { Route, Routes, useLocation } from 'react-router';
import { Loading } from '../common/Loaded';
import { Page } from '../common/Page';
import { Account } from '../session/Account';
import { useLiveUpdates } from '../session/live';
import { Navigation } from './Navigation';
import { PAGES } from './pages';
import { SearchBox } from './SearchBox';
import { ServerWatch } from './ServerWatch';
import './shell.css';

export function Shell(): ReactNode {
  const hasStarted = useLiveUpdates();
  const { pathname } = useLocation();
  useEffect(() => void window.scrollTo(0, 0), [pathname]);

  return (
    <div className="shell">
      <Navigation />
      <div>
        <header className="topbar">
          <SearchBox />
          <Account />
        </header>
        <ServerWatch />
        <main className="stack">
          <Alert.ErrorBoundary key={pathname} title="This page could not be shown." description="Reload it.">
            <Suspense fallback={<Loading />}>
              {hasStarted && (
                <Routes>
                  {Object.entries(PAGES).map(([path, Component]) => (
                    <Route key={path} path={path} Component={Component} />
                  ))}
                  <Route path="*" element={<Page title="There is no such page" />} />
                </Routes>
              )}
            </Suspense>
          </Alert.ErrorBoundary>
        </main>
      </div>
    </div>
  );
}
