import { Alert } from 'antd';
import type { Schemas } from 'inventrack/client';
import { type ReactNode, useState } from 'react';
import { at, where } from '../common/calls';
import { text } from '../common/DataTable';
import { inWords } from '../common/format';
import { Records } from '../common/Records';
import { ChoiceField, TextField } from '../forms/fields';
import { useSession } from '../session/session';

const RoleField = (): ReactNode => (
  <ChoiceField
    name="role"
    label="Role"
    required
    of={{ admin: 'Admin: everything', staff: 'Staff: daily work', viewer: 'Viewer: only reads' }}
  />
);

/** A key or secret, which the server shows only once. */
export function Secret({ name, value }: { name: string; value?: string }): ReactNode {
  return (
    value && (
      <Alert
        type="success"
        showIcon
        title={`Copy this ${name} now. It is not shown again.`}
        description={<code style={{ overflowWrap: 'anywhere', userSelect: 'all' }}>{value}</code>}
      />
    )
  );
}

export function Users(): ReactNode {
  return (
    <Records<Schemas['UserDto'], Schemas['CreateUserDto']>
      noun="user"
      role="admin"
      blank={{ role: 'staff' }}
      empty="No logins."
      removal="They are signed out at once."
      load={(api, paging) => api.GET('/api/users', where(paging))}
      create={(api, body) => api.POST('/api/users', { body })}
      edit={(api, id, body) => api.PATCH('/api/users/{id}', { ...at(id), body })}
      remove={(api, id) => api.DELETE('/api/users/{id}', at(id))}
      columns={[
        text('Email', ({ email }) => email),
        text('Name', ({ name }) => name),
        text('Role', ({ role }) => inWords(role)),
      ]}
      fields={(isNew) => (
        <>
          <TextField name="name" label="Name" autoFocus />
          <TextField name="email" label="Email" required />
          <RoleField />
          <TextField
            name="password"
            label={isNew ? 'Password' : 'New password'}
            type="password"
            required={isNew}
            autoComplete="new-password"
          />
        </>
      )}
    />
  );
}

export function Keys(): ReactNode {
  const { time } = useSession();
  const [issued, setIssued] = useState<string>();
  return (
    <>
      <Secret name="key" value={issued} />
      <Records<Schemas['ApiKeyDto'], Schemas['CreateApiKeyDto'], Schemas['IssuedApiKeyDto']>
        noun="key"
        role="admin"
        blank={{ role: 'staff' }}
        empty="No keys."
        removal="Whatever uses it is locked out at once."
        load={(api, paging) => api.GET('/api/api-keys', where(paging))}
        create={(api, body) => api.POST('/api/api-keys', { body })}
        onCreated={({ key }) => setIssued(key)}
        remove={(api, id) => api.DELETE('/api/api-keys/{id}', at(id))}
        columns={[
          text('Name', ({ name }) => name),
          text('Begins with', ({ prefix }) => prefix),
          text('Role', ({ role }) => inWords(role)),
          text('Last used', ({ lastUsedAt }) => (lastUsedAt ? time(lastUsedAt) : 'Never')),
        ]}
        fields={() => (
          <>
            <TextField name="name" label="Name" required autoFocus />
            <RoleField />
          </>
        )}
      />
    </>
  );
}
