import { useMutation, useQuery } from '@tanstack/react-query';
import { Form, Select, type SelectProps, Typography } from 'antd';
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { endsScan } from '../common/scanner';
import type { FieldProps } from './fields';

export interface Choice {
  value: number;
  label: string;
}

/** The records that a field chooses from. */
export interface Source {
  /** In the singular. */
  noun: string;
  /** The first page of those that contain the text. */
  search: (text: string, signal?: AbortSignal) => Promise<Choice[]>;
  /** Those whose code is the whole text. */
  findExact: (text: string) => Promise<Choice[]>;
  /** For a value that the form was given. */
  get: (id: number) => Promise<Choice>;
}

interface Entry {
  text: string;
  isScan: boolean;
}

interface Notice {
  text: string;
  status: 'validating' | 'warning' | 'error';
}

interface Props extends FieldProps {
  source: Source;
  autoFocus?: boolean;
  onChoose?: (id?: number) => void;
}

interface SearchSelectProps extends Omit<SelectProps<number, Choice>, 'onChange'> {
  source: Source;
  notice?: Notice;
  onNotice: (notice?: Notice) => void;
  onChange?: (value?: number) => void;
}

/** The one record that the text stands for, or else why there is none. */
async function lookUp(source: Source, { text, isScan }: Entry): Promise<Choice | Notice> {
  const exact = await source.findExact(text);
  const [first, second] = exact.length > 0 ? exact : await source.search(text);
  if (!first) return { status: 'error', text: `No ${source.noun} matches “${text}”.` };
  if (second) return { status: 'warning', text: `Several ${source.noun}s match “${text}”. Choose one.` };
  // A scanner sends a whole code, so a record that only contains it is another one.
  if (isScan && exact.length === 0)
    return { status: 'warning', text: `No ${source.noun} has the code “${text}”, but one contains it.` };
  return first;
}

function SearchSelect({ source, notice, onNotice, onChange, ...rest }: SearchSelectProps): ReactNode {
  const [text, setText] = useState('');
  const [isOpen, setOpen] = useState(false);
  const [chosen, setChosen] = useState<Choice>();
  const hasHighlighted = useRef(false);
  const wanted = text.trim();
  const { data, error, isFetching } = useQuery({
    queryKey: ['search', source.noun, wanted],
    queryFn: ({ signal }) => source.search(wanted, signal),
    enabled: isOpen,
  });
  const { value } = rest;
  const given = useQuery({
    queryKey: ['choice', source.noun, value],
    queryFn: () => source.get(value!),
    enabled: Boolean(value) && value !== chosen?.value,
  });
  // Only the latest call of a mutation reports back, so a late answer cannot replace a newer choice.
  const lookup = useMutation({ mutationFn: (entry: Entry) => lookUp(source, entry), networkMode: 'always' });

  function choose(choice?: Choice): void {
    lookup.reset();
    setChosen(choice);
    onNotice(undefined);
    onChange?.(choice?.value);
  }

  function showMatches(input: HTMLInputElement): void {
    if (document.activeElement !== input || input.value) return;
    flushSync(() => {
      setText(wanted);
      setOpen(true);
    });
    // Selected, so that the next scan replaces it.
    input.select();
  }

  function onKey(event: KeyboardEvent): void {
    if (event.key === 'ArrowDown' || event.key === 'ArrowUp') hasHighlighted.current = Boolean(data?.length);
    if ((event.key !== 'Enter' && event.key !== 'Tab') || event.nativeEvent.isComposing) return;
    const isScan = endsScan(event);
    if (!isScan && (hasHighlighted.current || !wanted)) return;

    // Left to itself, the Select takes whichever option is active, even if the user never went to it.
    event.stopPropagation();
    if (event.key === 'Enter') event.preventDefault();
    if (!wanted) return;
    const input = event.target as HTMLInputElement;
    choose(undefined);
    setText('');
    setOpen(false);
    onNotice({ status: 'validating', text: `Looking for “${wanted}”…` });
    lookup.mutate(
      { text: wanted, isScan },
      {
        onSuccess(found) {
          if ('value' in found) return choose(found);
          onNotice(found);
          if (found.status === 'warning') showMatches(input);
        },
        onError: ({ message }) => onNotice({ status: 'error', text: message }),
      },
    );
  }

  function onSearch(typed: string): void {
    hasHighlighted.current = false;
    setText(typed);
    if (typed && !lookup.isPending) onNotice(undefined);
  }

  return (
    <div onKeyDownCapture={onKey}>
      <Select<number, Choice>
        {...rest}
        placeholder={`Search ${source.noun}s`}
        showSearch={{ filterOption: false, searchValue: text, onSearch }}
        open={isOpen}
        onOpenChange={setOpen}
        options={data}
        defaultActiveFirstOption={false}
        onChange={(_, choice) => choose(choice as Choice | undefined)}
        labelRender={() => (value === chosen?.value ? chosen : given.data)?.label}
        loading={isFetching || lookup.isPending}
        notFoundContent={error?.message ?? (isFetching ? 'Searching…' : `No ${source.noun}s found`)}
        popupRender={(list) => (
          <>
            {/* The open list covers the notice under the field. */}
            {notice && (
              <Typography.Paragraph type="secondary" style={{ margin: '4px 12px' }}>
                {notice.text}
              </Typography.Paragraph>
            )}
            <div onMouseMove={() => (hasHighlighted.current = Boolean(data?.length))}>{list}</div>
          </>
        )}
      />
    </div>
  );
}

/** A form field that chooses a record by asking the server as the user types or scans. */
export function SearchField({ source, autoFocus, onChoose, ...item }: Props): ReactNode {
  const [notice, setNotice] = useState<Notice>();
  const refuseWhileLooking = (): Promise<void> =>
    notice?.status === 'validating'
      ? Promise.reject(new Error('The search had not finished, so nothing was sent.'))
      : Promise.resolve();
  return (
    <Form.Item
      {...item}
      help={notice?.text}
      validateStatus={notice?.status}
      // With no trigger, a rule is checked only when the form is sent.
      rules={[{ required: item.required }, { validator: refuseWhileLooking, validateTrigger: [] }]}
    >
      <SearchSelect
        source={source}
        autoFocus={autoFocus}
        allowClear={!item.required}
        notice={notice}
        onNotice={setNotice}
        onChange={onChoose}
      />
    </Form.Item>
  );
}
