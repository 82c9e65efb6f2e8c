import { Form, type FormItemProps, Input, type InputProps } from 'antd';
import { type ReactNode, useState } from 'react';
import { useSession } from '../session/session';
import { type Reading, readNumber, writeNumber } from './number-text';
import { endsScan } from './scanner';

/** What the form holds. An `Error` stands for a text that was refused, and keeps the form from being sent. */
type Value = number | null | Error;

interface Props extends Pick<FormItemProps, 'name' | 'label' | 'required' | 'extra' | 'style'> {
  autoFocus?: boolean;
}

interface NumberInputProps extends Omit<InputProps, 'value' | 'onChange'> {
  value?: Value;
  onChange?: (value: Value) => void;
  onNote: (note?: string) => void;
}

/** So that the `-` on the way to `-5` is not objected to. */
const OBJECT_AFTER_MS = 500;

function NumberInput({ value, onChange, onNote, ...rest }: NumberInputProps): ReactNode {
  const { currency } = useSession().caller;
  // Only typed text is ever read, so a number that the form was given goes back as it came.
  const [typed, setTyped] = useState<string>();

  function take(reading: Reading | null): void {
    onNote(reading && 'note' in reading ? reading.note : undefined);
    onChange?.(reading && ('fault' in reading ? new Error(reading.fault) : reading.value));
  }

  return (
    <Input
      {...rest}
      autoComplete="off"
      value={typed ?? (typeof value === 'number' ? writeNumber(value) : '')}
      onChange={({ target: { value: text } }) => {
        setTyped(text);
        take(text.trim() ? readNumber(text, { currency }) : null);
      }}
      onKeyDown={(event) => {
        if (!endsScan(event)) return;
        event.preventDefault();
        event.currentTarget.select();
        take({ fault: 'This looks like a scanned code. Type the number.' });
      }}
    />
  );
}

/** The form field for every number. Ant Design's `InputNumber` drops what it does not know, and reads 1,50 as 150. */
export function NumberField({ autoFocus, extra, ...item }: Props): ReactNode {
  const [note, setNote] = useState<string>();
  return (
    <Form.Item
      {...item}
      extra={note ?? extra}
      validateDebounce={OBJECT_AFTER_MS}
      rules={[
        { validator: (_, value: Value) => (value instanceof Error ? Promise.reject(value) : Promise.resolve()) },
        { required: item.required },
      ]}
    >
      <NumberInput autoFocus={autoFocus} onNote={setNote} />
    </Form.Item>
  );
}
