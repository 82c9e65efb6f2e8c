import { useMutation } from '@tanstack/react-query';
import { Alert, Button, Form, Input, Tabs } from 'antd';
import { createClient, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { messageOf } from '../common/Loaded';
import { Page, Section } from '../common/Page';
import { setToken } from './token';

type Credentials = { key: string } | { email: string; password: string };

async function tokenFor(credentials: Credentials): Promise<string> {
  const token =
    'key' in credentials
      ? credentials.key.trim()
      : (await unwrap(createClient().POST('/api/auth/login', { body: credentials }))).accessToken;
  const { role } = await unwrap(createClient({ token }).GET('/api/auth/me'));
  if (role === 'customer') throw new Error("The console is for staff, and this is a customer's token.");
  return token;
}

export default function SignInPage(): ReactNode {
  const signIn = useMutation({ mutationFn: tokenFor, onSuccess: setToken });
  const formOf = (name: string, fields: ReactNode): ReactNode => (
    <Form<Credentials> name={name} layout="vertical" requiredMark={false} onFinish={(values) => signIn.mutate(values)}>
      {fields}
      {signIn.error && <Alert type="error" title={messageOf(signIn.error)} style={{ marginBottom: 16 }} />}
      <Button type="primary" htmlType="submit" block loading={signIn.isPending}>
        Sign in
      </Button>
    </Form>
  );
  const byKey = (
    <Form.Item
      name="key"
      label="API key"
      rules={[{ required: true }]}
      extra="The server prints an admin key on its first start."
    >
      <Input.Password autoFocus autoComplete="off" />
    </Form.Item>
  );
  const byPassword = (
    <>
      <Form.Item name="email" label="Email" rules={[{ required: true }]}>
        <Input autoComplete="username" />
      </Form.Item>
      <Form.Item name="password" label="Password" rules={[{ required: true }]}>
        <Input.Password autoComplete="current-password" />
      </Form.Item>
    </>
  );

  return (
    <main style={{ maxWidth: 440, paddingTop: '14vh' }}>
      <Section>
        <Page title="Sign in to InvenTrack" />
        <Tabs
          destroyOnHidden
          onChange={signIn.reset}
          items={[
            { key: 'key', label: 'With a key', children: formOf('key', byKey) },
            { key: 'password', label: 'With a password', children: formOf('password', byPassword) },
          ]}
        />
      </Section>
    </main>
  );
}
