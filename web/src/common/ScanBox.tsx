import { CameraOutlined, SearchOutlined } from '@ant-design/icons';
import { Button, Input, type InputRef, Space } from 'antd';
import { type KeyboardEvent, lazy, type ReactNode, Suspense, useEffect, useRef, useState } from 'react';
import { endsScan } from './scanner';

const CameraDialog = lazy(() => import('./CameraDialog'));

interface Props {
  label: string;
  /** Codes are handled one after another. What it throws is shown under the box. */
  onCode: (code: string) => Promise<string | void> | void;
  autoFocus?: boolean;
}

/** That of the open dialog, else the page's own, else the one above all pages. */
function foremostBox(): Element | undefined {
  const front = [...document.querySelectorAll('[role=dialog]')].at(-1) ?? document;
  return [...front.querySelectorAll('.scan-box input')].at(-1);
}

/** Takes a code that is typed, scanned, or read by the camera. The foremost box also gets what is typed while no field has the focus. */
export function ScanBox({ label, onCode, autoFocus }: Props): ReactNode {
  const [text, setText] = useState('');
  const [isFilming, setFilming] = useState(false);
  const [outcome, setOutcome] = useState<{ text: string; isFault?: boolean }>();
  const queue = useRef(Promise.resolve());
  const input = useRef<InputRef>(null);

  useEffect(() => {
    const catchTyping = ({ key, ctrlKey, metaKey, altKey, target }: globalThis.KeyboardEvent): void => {
      if (!/^\S$/.test(key ?? '') || ctrlKey || metaKey || altKey) return;
      if (!(target as Element).closest('input, textarea, [role=menu]') && input.current?.input === foremostBox())
        input.current?.focus();
    };
    window.addEventListener('keydown', catchTyping);
    return () => window.removeEventListener('keydown', catchTyping);
  }, []);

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
    <div className="scan-box">
      {' '}
      <Space.Compact block>
        <Input
          ref={input}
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
