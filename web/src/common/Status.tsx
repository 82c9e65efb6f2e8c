import type { ReactNode } from 'react';
import { inWords } from './format';

const TONES = {
  good: 'shipped paid received completed delivered active sellable',
  due: 'held open pending unpaid partly_paid backordered low warning',
  busy: 'confirmed partially_shipped partially_received kit',
  bad: 'overdue expired blocked failed error',
};

export function Status({ is }: { is: string | false | null | undefined }): ReactNode {
  if (!is) return null;
  const [tone = ''] = Object.entries(TONES).find(([, statuses]) => statuses.split(' ').includes(is)) ?? [];
  return <span className={`status ${tone}`}>{inWords(is)}</span>;
}
