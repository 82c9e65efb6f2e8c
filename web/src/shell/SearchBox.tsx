import type { InputRef } from 'antd';
import { type ReactNode, useEffect, useRef } from 'react';
import { useNavigate } from 'react-router';
import { where } from '../common/calls';
import { ScanBox } from '../common/ScanBox';
import { useSession } from '../session/session';

/** Goes to what a code stands for, or else searches. It takes whatever is typed or scanned while no field has the focus. */
export function SearchBox(): ReactNode {
  const { api } = useSession();
  const navigate = useNavigate();
  const input = useRef<InputRef>(null);

  useEffect(() => {
    const catchTyping = ({ key, ctrlKey, metaKey, altKey, target }: globalThis.KeyboardEvent): void => {
      if (!/^\S$/.test(key ?? '') || ctrlKey || metaKey || altKey || document.querySelector('[role=dialog]')) return;
      if (!(target as Element).closest('input, textarea, [role=menu]')) input.current?.focus();
    };
    window.addEventListener('keydown', catchTyping);
    return () => window.removeEventListener('keydown', catchTyping);
  }, []);

  async function find(code: string): Promise<void> {
    const { data, error } = await api.GET('/api/scan', where({ code }));
    if (error?.code === 'invalid_gs1') throw new Error(error.detail);
    const lot = data?.lotCode ? `?lot=${encodeURIComponent(data.lotCode)}` : '';
    await navigate(data ? `/products/${data.product.id}${lot}` : `/search?text=${encodeURIComponent(code)}`);
  }

  return (
    <search>
      <ScanBox label="Search or scan" onCode={find} inputRef={input} />
    </search>
  );
}
