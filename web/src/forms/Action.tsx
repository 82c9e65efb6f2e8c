import { Button } from 'antd';
import { type ReactNode, useState } from 'react';
import { useSession } from '../session/session';
import { TextField } from './fields';
import { type DialogProps, FormDialog } from './FormDialog';

interface Props<Values, Result> extends Omit<DialogProps<Values, Result>, 'title' | 'okText'> {
  label: string;
  /** The label, by default. */
  title?: string;
  okText?: string;
  look?: 'primary' | 'small';
  /** False while the record does not allow it. A dialog that is open then stays, and gets the server's answer. */
  when?: boolean;
  /** Staff and admins, by default. */
  role?: 'admin' | 'any';
}

/** A button that opens a form. Those whose role may not send it do not see it. */
export function Action<Values = Record<string, never>, Result = unknown>({
  label,
  title = label,
  okText = 'Save',
  look,
  when = true,
  role,
  ...dialog
}: Props<Values, Result>): ReactNode {
  const { canWrite, isAdmin } = useSession();
  const [isOpen, setOpen] = useState(false);
  if (role !== 'any' && !(role === 'admin' ? isAdmin : canWrite)) return null;
  return (
    <>
      {when && (
        <Button
          type={look === 'primary' ? 'primary' : 'default'}
          size={look === 'small' ? 'small' : undefined}
          danger={dialog.isDanger && look !== 'small'}
          onClick={() => setOpen(true)}
        >
          {label}
        </Button>
      )}
      {isOpen && <FormDialog title={title} okText={okText} {...dialog} onClose={() => setOpen(false)} />}
    </>
  );
}

/** An action that takes something back, and asks why. */
export function Undo(
  props: Omit<Props<{ reason?: string }, unknown>, 'children'> & { explanation: string },
): ReactNode {
  return (
    <Action look="small" okText={props.title} isDanger {...props}>
      <p>{props.explanation}</p>
      <TextField name="reason" label="Reason" autoFocus />
    </Action>
  );
}

/** An action that only needs a yes. */
export function Confirm({
  explanation,
  ...props
}: Omit<Props<unknown, unknown>, 'children'> & { explanation: string }): ReactNode {
  return (
    <Action okText={props.title} {...props}>
      <p>{explanation}</p>
    </Action>
  );
}
