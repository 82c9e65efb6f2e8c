import { App, Form, type FormRule, Input } from 'antd';
import { type Schemas, unwrap } from 'inventrack/client';
import type { ReactNode } from 'react';
import { FormDialog } from '../common/FormDialog';
import { useSession } from './session';

const sameAsNew: FormRule = ({ getFieldValue }) => ({
  validator: (_, repeated) =>
    repeated === getFieldValue('newPassword') ? Promise.resolve() : Promise.reject(new Error('The two differ.')),
});

export function PasswordDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { api } = useSession();
  const { message } = App.useApp();
  return (
    <FormDialog<Schemas['ChangePasswordDto']>
      title="Change password"
      okText="Change"
      submit={async ({ currentPassword, newPassword }) => {
        await unwrap(api.POST('/api/auth/password', { body: { currentPassword, newPassword } }));
        message.success('Your password is changed, and your other sessions have ended.');
      }}
      onClose={onClose}
    >
      <Form.Item name="currentPassword" label="Current password" rules={[{ required: true }]}>
        <Input.Password autoFocus autoComplete="current-password" />
      </Form.Item>
      <Form.Item name="newPassword" label="New password" rules={[{ required: true }]}>
        <Input.Password autoComplete="new-password" />
      </Form.Item>
      <Form.Item name="repeated" label="New password again" required dependencies={['newPassword']} rules={[sameAsNew]}>
        <Input.Password autoComplete="new-password" />
      </Form.Item>
    </FormDialog>
  );
}
