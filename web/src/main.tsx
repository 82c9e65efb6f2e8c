import { App as AntApp, ConfigProvider } from 'antd';
import { createRoot } from 'react-dom/client';
import { HashRouter } from 'react-router';
import { SessionGate } from './session/SessionGate';
import { Shell } from './Shell';
import { ACCENT } from './common/theme';

createRoot(document.getElementById('root')!).render(
  <ConfigProvider theme={{ token: { colorPrimary: ACCENT, colorLink: ACCENT } }}>
    <AntApp>
      <HashRouter>
        <SessionGate>
          <Shell />
        </SessionGate>
      </HashRouter>
    </AntApp>
  </ConfigProvider>,
);
