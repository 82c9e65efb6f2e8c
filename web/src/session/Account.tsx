import { Button, Dropdown } from 'antd';
import { type ReactNode, useState } from 'react';
import { PasswordDialog } from './PasswordDialog';
import { useSession } from './session';

const NAME = { maxWidth: '20vw', overflow: 'hidden', textOverflow: 'ellipsis' };

/** Who is signed in, and the ways to change their password and to sign out. */
export function Account(): ReactNode {
  const { caller, signOut } = useSession();
  const [isChanging, setChanging] = useState(false);
  const hasPassword = caller.id.startsWith('user:');
  const items = [
    { key: 'who', label: `${caller.email ?? caller.actor} · ${caller.role}`, type: 'group' as const },
    ...(hasPassword ? [{ key: 'password', label: 'Change password', onClick: () => setChanging(true) }] : []),
  ];
  return (
    <>
      <Dropdown menu={{ items }} trigger={['click']} placement="bottomRight" autoFocus>
        <Button type="text" aria-haspopup="menu" style={{ color: 'white' }}>
          <span style={NAME}>
            {caller.name || caller.email || (caller.id.startsWith('key:') ? 'API key' : caller.actor)}
          </span>
          <span aria-hidden>▾</span>
        </Button>
      </Dropdown>
      <Button ghost onClick={signOut}>
        Sign out
      </Button>
      {isChanging && <PasswordDialog onClose={() => setChanging(false)} />}
    </>
  );
}
