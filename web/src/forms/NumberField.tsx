import { Form, Input, type InputProps } from 'antd';
import { type ReactNode, useState } from 'react';
import { formatNumber, formatPercent } from '../common/format';
import { endsScan } from '../common/scanner';
import { useSession } from '../session/session';
import type { FieldProps } from './fields';
import { type Reading, readNumber, writeNumber } from './number-text';

/** What the form holds. An `Error` stands for a text that was refused, and keeps the form from being sent. */
type Value = number | null | Error;

interface Props extends FieldProps {
  autoFocus?: boolean;
  placeholder?: string;
  max?: number;
  /** The form holds 0.2, and the person reads and types 20. */
  isPercent?: boolean;
}

interface NumberInputProps extends Omit<InputProps, 'value' | 'onChange'> {
  value?: Value;
  onChange?: (value: Value) => void;
  onNote: (note?: string) => void;
  isPercent?: boolean;
}

/** So that the `-` on the way to `-5` is not objected to. */
const OBJECT_AFTER_MS = 500;

/** Moves the decimal point. Multiplying would turn 0.07 into 7.000000000000001. */
const shifted = (value: number, places: number): number => Number((value * 10 ** places).toPrecision(15));

function NumberInput({ value, onChange, onNote, isPercent, ...rest }: NumberInputProps): ReactNode {
  const { currency } = useSession().store;
  // Only typed text is ever read, so a number that the form was given goes back as it came.
  const [typed, setTyped] = useState<{ text: string; value: Value }>();
  const [toShown, fromShown] = isPercent ? [2, -2] : [0, 0];

  function take(text: string, reading: Reading | null): void {
    const read = reading && ('fault' in reading ? new Error(reading.fault) : shifted(reading.value, fromShown));
    setTyped({ text, value: read });
    onNote(reading && 'note' in reading ? reading.note : undefined);
    onChange?.(read);
  }

  return (
    <Input
      {...rest}
      autoComplete="off"
      suffix={isPercent ? '%' : undefined}
      value={
        typed && typed.value === value
          ? typed.text
          : typeof value === 'number'
            ? writeNumber(shifted(value, toShown))
            : ''
      }
      onChange={({ target: { value: text } }) =>
        take(text, text.trim() ? readNumber(isPercent ? text.replace(/%\s*$/, '') : text, { currency }) : null)
      }
      onKeyDown={(event) => {
        if (!endsScan(event)) return;
        event.preventDefault();
        event.currentTarget.select();
        take(event.currentTarget.value, { fault: 'This looks like a scanned code. Type the number.' });
      }}
    />
  );
}

/** The form field for every number. Ant Design's `InputNumber` drops what it does not know, and reads 1,50 as 150. */
export function NumberField({
  autoFocus,
  placeholder,
  isPercent,
  max = isPercent ? 1 : Infinity,
  extra,
  ...item
}: Props): ReactNode {
  const [note, setNote] = useState<string>();
  return (
    <Form.Item
      {...item}
      extra={note ?? extra}
      validateDebounce={OBJECT_AFTER_MS}
      rules={[
        { validator: (_, value: Value) => (value instanceof Error ? Promise.reject(value) : Promise.resolve()) },
        { required: item.required },
        {
          validator: (_, value: Value) =>
            typeof value === 'number' && value > max
              ? Promise.reject(new Error(`At most ${isPercent ? formatPercent(max) : formatNumber(max)}.`))
              : Promise.resolve(),
        },
      ]}
    >
      <NumberInput autoFocus={autoFocus} placeholder={placeholder} isPercent={isPercent} onNote={setNote} />
    </Form.Item>
  );
}
