import { useMutation, useQueryClient } from '@tanstack/react-query';
import { Alert, Button, Form, type GetProps, Modal } from 'antd';
import { ApiError, type InvenTrackClient, unwrap } from 'inventrack/client';
import { type ReactNode, useEffect, useId, useRef, useState } from 'react';
import type { Call } from '../common/calls';
import { messageOf } from '../common/Loaded';
import { endsScan } from '../common/scanner';
import { useSession } from '../session/session';
import { bodyOf } from './body-of';
import { describeClashes } from './clashes';
import { reworded } from './wording';

/** The headers that make it safe to send a POST again. */
export type Once = Record<'Idempotency-Key', string>;

export interface FormProps<Values, Result> {
  okText: string;
  /** As they are when the form opens. Later changes to them are ignored, so that nothing disturbs the typing. */
  initial?: object;
  /** Sends only the fields that were changed. */
  isEdit?: boolean;
  /** Reads the values as they are now. An edit is then refused once if somebody has changed one of its own fields. */
  reread?: (api: InvenTrackClient) => Promise<object>;
  submit: (api: InvenTrackClient, body: Values, headers: Once) => Call<Result>;
  onDone?: (result: Result) => void;
  children?: ReactNode;
}

// Not randomUUID, which browsers offer only over HTTPS and on localhost.
const newKey = (): string => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** `lines[0].quantity` as the form names it. */
const pathOf = (field: string): (string | number)[] =>
  field.match(/[^.[\]]+/g)?.map((part) => (/^\d+$/.test(part) ? Number(part) : part)) ?? [];

interface Saving {
  form: GetProps<typeof Form<Record<string, unknown>>>;
  isPending: boolean;
  fault: ReactNode;
}

/** The server's objections appear at their fields. */
function useSaving<Values, Result>({
  initial = {},
  isEdit,
  reread,
  submit,
  onDone,
}: FormProps<Values, Result>): Saving {
  const { api } = useSession();
  const [form] = Form.useForm<Record<string, unknown>>();
  const queries = useQueryClient();
  const [initialValues, setInitialValues] = useState(initial as Record<string, unknown>);
  // One key until it has worked, so that trying again after a lost answer cannot do it twice.
  const [key, setKey] = useState(newKey);
  const name = useId();
  const warnedOf = useRef('');

  const save = useMutation({
    async mutationFn(values: Record<string, unknown>) {
      const body = bodyOf(values, initialValues, isEdit);
      const clashes = reread ? describeClashes(body, initialValues, { ...(await reread(api)) }) : '';
      if (clashes && clashes !== warnedOf.current) {
        warnedOf.current = clashes;
        throw new Error(
          `Meanwhile somebody has changed the ${clashes}. Save again to replace that, or close this to see it.`,
        );
      }
      return unwrap(submit(api, body as Values, { 'Idempotency-Key': key }));
    },
    onSuccess(result, values) {
      void queries.invalidateQueries();
      setKey(newKey);
      setInitialValues(values);
      onDone?.(result);
    },
    onError(error) {
      const errors = error instanceof ApiError ? (error.problem.errors ?? []) : [];
      form.setFields(errors.map(({ field, message }) => ({ name: pathOf(field), errors: [reworded(message)] })));
    },
  });

  return {
    isPending: save.isPending,
    fault: save.error && (
      <Alert type="error" showIcon title={reworded(messageOf(save.error))} style={{ marginTop: 8 }} />
    ),
    form: {
      form,
      name,
      layout: 'vertical',
      initialValues,
      validateMessages: { required: 'This is needed.' },
      onFinish: (values: Record<string, unknown>) => save.isPending || save.mutate(values),
      // A scanner's Enter ends its code. It does not mean that the form is complete.
      onKeyDownCapture(event) {
        if (event.key !== 'Enter' || !endsScan(event)) return;
        event.preventDefault();
        // So that the next scan replaces it.
        if (event.target instanceof HTMLInputElement && event.target.role !== 'combobox') event.target.select();
      },
    },
  };
}

export interface DialogProps<Values, Result> extends FormProps<Values, Result> {
  title: string;
  width?: number;
  isDanger?: boolean;
}

export function FormDialog<Values, Result = unknown>(
  props: DialogProps<Values, Result> & { onClose: () => void },
): ReactNode {
  const { title, okText, width, isDanger, onClose, onDone, children } = props;
  const { form, isPending, fault } = useSaving<Values, Result>({
    ...props,
    onDone(result) {
      onClose();
      onDone?.(result);
    },
  });
  // Taken while rendering, before a field gets the focus.
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  useEffect(() => () => opener?.focus(), [opener]);

  return (
    <Modal
      open
      title={title}
      width={width}
      style={{ top: 40 }}
      mask={{ closable: false }}
      okText={okText}
      okButtonProps={{ htmlType: 'submit', loading: isPending, danger: isDanger }}
      cancelText="Close"
      onCancel={({ type }) => {
        // Escape also closes a list of choices, and is easily pressed once too often.
        if (type !== 'keydown' || !form.form?.isFieldsTouched() || confirm('Discard what you have entered?')) onClose();
      }}
      modalRender={(dialog) => <Form {...form}>{dialog}</Form>}
    >
      {children}
      {fault}
    </Modal>
  );
}

/** The same form, as part of a page. */
export function PageForm<Values, Result = unknown>(props: FormProps<Values, Result>): ReactNode {
  const { form, isPending, fault } = useSaving(props);
  return (
    <Form {...form}>
      {props.children}
      <Button type="primary" htmlType="submit" loading={isPending}>
        {props.okText}
      </Button>
      {fault}
    </Form>
  );
}
