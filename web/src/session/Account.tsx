import { UserOutlined } from '@ant-design/icons';
import { Button, Dropdown } from 'antd';
import { lazy, type ReactNode, Suspense, useState } from 'react';
import { useSession } from './session';

const PasswordDialog = lazy(() => import('./PasswordDialog'));

/** Who is signed in, and the ways to change their password and to sign out. */
export function Account(): ReactNode {
  const { caller, signOut } = useSession();
  const [isChanging, setChanging] = useState(false);
  const items = [
    { key: 'who', label: `${caller.email ?? caller.actor} · ${caller.role}`, type: 'group' as const },
    ...(caller.id.startsWith('user:')
      ? [{ key: 'password', label: 'Change password', onClick: () => setChanging(true) }]
      : []),
    { key: 'out', label: 'Sign out', onClick: signOut },
  ];
  return (
    <>
      <Dropdown menu={{ items }} trigger={['click']} placement="bottomRight" autoFocus>
        <Button type="text" aria-haspopup="menu" icon={<UserOutlined aria-hidden />}>
          <span className="account-name">
            {caller.name || caller.email || (caller.id.startsWith('key:') ? 'API key' : caller.actor)}
          </span>
        </Button>
      </Dropdown>
      <Suspense>{isChanging && <PasswordDialog onClose={() => setChanging(false)} />}</Suspense>
    </>
  );
}
