import { App, Form, type FormRule, Input } from 'antd';
import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { FormDialog } from '../forms/FormDialog';

const sameAsNew: FormRule = ({ getFieldValue }) => ({
  validator: (_, repeated) =>
    repeated === getFieldValue('newPassword') ? Promise.resolve() : Promise.reject(new Error('The two differ.')),
});

export default function PasswordDialog({ onClose }: { onClose: () => void }): ReactNode {
  const { message } = App.useApp();
  return (
    <FormDialog<Schemas['ChangePasswordDto']>
      title="Change password"
      okText="Change"
      submit={(api, { currentPassword, newPassword }) =>
        api.POST('/api/auth/password', { body: { currentPassword, newPassword } })
      }
      onDone={() => void message.success('Your password is changed, and your other sessions have ended.')}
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
