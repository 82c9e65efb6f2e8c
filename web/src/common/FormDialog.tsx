import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Alert, Button, Form, Modal } from 'antd';
import { ApiError } from 'inventrack/client';
import { type ReactNode, useEffect, useState } from 'react';
import { endsScan } from './scanner';

/** The headers that make it safe to send a POST again. */
type Once = Record<'Idempotency-Key', string>;

interface Props<Values> {
  title: string;
  okText: string;
  initialValues?: Partial<Values>;
  width?: number;
  submit: (values: Values, once: Once) => Promise<unknown>;
  /** Offered when the record has changed since it was read. */
  onReload?: () => void;
  onClose: () => void;
  children?: ReactNode;
}

// Not randomUUID, which browsers offer only over HTTPS and on localhost.
const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** `lines[0].quantity` as the form names it. */
const pathOf = (field: string): (string | number)[] =>
  field.match(/[^.[\]]+/g)?.map((part) => (/^\d+$/.test(part) ? Number(part) : part)) ?? [];

/** A form in a dialog. The server's objections appear at their fields. */
export function FormDialog<Values>({
  title,
  okText,
  initialValues,
  width,
  submit,
  onReload,
  onClose,
  children,
}: Props<Values>): ReactNode {
  const [form] = Form.useForm<Record<string, unknown>>();
  const queries = useQueryClient();
  // One key for the dialog's life, so that trying again after a lost answer cannot do it twice.
  const [key] = useState(newKey);
  // Taken while rendering, before a field gets the focus.
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  useEffect(() => () => opener?.focus(), [opener]);
  const save = useMutation({
    mutationFn: (values: Values) => submit(values, { 'Idempotency-Key': key }),
    onSuccess() {
      void queries.invalidateQueries();
      onClose();
    },
    onError(error) {
      const errors = error instanceof ApiError ? (error.problem.errors ?? []) : [];
      form.setFields(errors.map(({ field, message }) => ({ name: pathOf(field), errors: [message] })));
    },
  });
  const isStale = save.error instanceof ApiError && save.error.status === 412;

  return (
    <Modal
      open
      title={title}
      width={width}
      okText={okText}
      okButtonProps={{ htmlType: 'submit', loading: save.isPending }}
      cancelText="Close"
      onCancel={onClose}
      modalRender={(dialog) => (
        <Form
          form={form}
          name="dialog"
          layout="vertical"
          initialValues={initialValues}
          onFinish={(values) => save.mutate(values as Values)}
          onKeyDownCapture={(event) => {
            // A scanner's Enter ends its code. It does not mean that the form is complete.
            if (event.key === 'Enter' && endsScan(event)) event.preventDefault();
          }}
        >
          {dialog}
        </Form>
      )}
    >
      {children}
      {save.error && (
        <Alert
          type={isStale ? 'warning' : 'error'}
          showIcon
          title={save.error.message}
          action={isStale && <Button onClick={onReload}>Reload</Button>}
        />
      )}
    </Modal>
  );
}
