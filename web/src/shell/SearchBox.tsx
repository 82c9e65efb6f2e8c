import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { where } from '../common/calls';
import { ScanBox } from '../common/ScanBox';
import { useSession } from '../session/session';

/** Goes to what a code stands for, or else searches. */
export function SearchBox(): ReactNode {
  const { api } = useSession();
  const navigate = useNavigate();

  async function find(code: string): Promise<void> {
    const { data, error } = await api.GET('/api/scan', where({ code }));
    if (error?.code === 'invalid_gs1') throw new Error(error.detail);
    const [, orderId] = /^(?:order|#) ?(\d{1,15})$/i.exec(code) ?? [];
    if (orderId && !data) return navigate(`/orders/${orderId}`);
    const lot = data?.lotCode ? `?lot=${encodeURIComponent(data.lotCode)}` : '';
    await navigate(data ? `/products/${data.product.id}${lot}` : `/search?text=${encodeURIComponent(code)}`);
  }

  return (
    <search>
      <ScanBox label="Search or scan" onCode={find} />
    </search>
  );
}
