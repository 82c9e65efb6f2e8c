import { CameraOutlined, SearchOutlined } from '@ant-design/icons';
import { Button, Input, type InputRef, Space } from 'antd';
import { type KeyboardEvent, lazy, type ReactNode, type Ref, Suspense, useRef, useState } from 'react';
import { endsScan } from './scanner';

const CameraDialog = lazy(() => import('./CameraDialog'));

interface Props {
  label: string;
  /** Codes are handled one after another. What it throws is shown under the box. */
  onCode: (code: string) => Promise<string | void> | void;
  autoFocus?: boolean;
  inputRef?: Ref<InputRef>;
}

/** Takes a code that is typed, scanned, or read by the camera. */
export function ScanBox({ label, onCode, autoFocus, inputRef }: Props): ReactNode {
  const [text, setText] = useState('');
  const [isFilming, setFilming] = useState(false);
  const [outcome, setOutcome] = useState<{ text: string; isFault?: boolean }>();
  const queue = useRef(Promise.resolve());

  function take(code: string): void {
    setText('');
    if (!code.trim()) return;
    queue.current = queue.current
      .then(() => onCode(code.trim()))
      .then(
        (done) => setOutcome(done ? { text: done } : undefined),
        (error: Error) => setOutcome({ text: error.message, isFault: true }),
      );
  }

  function onKeyDown(event: KeyboardEvent): void {
    // A scanner types the separator of a GS1 code as Ctrl+].
    if (event.ctrlKey && (event.key === ']' || event.code === 'BracketRight')) setText(`${text}\x1d`);
    else if (event.key === 'Enter' || endsScan(event)) take(text);
    else return;
    event.preventDefault();
  }

  return (
    <div>
      <Space.Compact block>
        <Input
          ref={inputRef}
          aria-label={label}
          placeholder={label}
          prefix={<SearchOutlined aria-hidden />}
          autoFocus={autoFocus}
          autoComplete="off"
          enterKeyHint="search"
          value={text}
          onChange={({ target }) => setText(target.value)}
          onKeyDown={onKeyDown}
        />
        <Button aria-label="Use the camera" icon={<CameraOutlined aria-hidden />} onClick={() => setFilming(true)} />
      </Space.Compact>
      <div role="status" className={outcome?.isFault ? 'fault' : 'faint'}>
        {outcome?.text}
      </div>
      <Suspense>{isFilming && <CameraDialog onCode={take} onClose={() => setFilming(false)} />}</Suspense>
    </div>
  );
}
