import { App, ConfigProvider } from 'antd';
import { createRoot } from 'react-dom/client';
import { HashRouter } from 'react-router';
import { THEME } from './common/theme';
import { SessionGate } from './session/SessionGate';
import { Shell } from './shell/Shell';
import './common/styles.css';

createRoot(document.getElementById('root')!).render(
  <ConfigProvider theme={THEME}>
    <App>
      <HashRouter>
        <SessionGate>
          <Shell />
        </SessionGate>
      </HashRouter>
    </App>
  </ConfigProvider>,
);
