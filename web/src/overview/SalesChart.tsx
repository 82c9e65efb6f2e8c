import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { useSession } from '../session/session';
import { formatNumber } from '../common/format';
import { emptyAs } from '../common/PagedTable';
import { ACCENT } from '../common/theme';

/** In UTC, as the report counts them. Today is the last. */
export const lastDays = (count: number): string[] =>
  Array.from({ length: count }, (_, index) =>
    new Date(Date.now() - (count - 1 - index) * 86_400_000).toISOString().slice(0, 10),
  );

const shortDay = (day: string): string =>
  new Date(day).toLocaleDateString(undefined, { month: 'short', day: 'numeric', timeZone: 'UTC' });

export function SalesChart({ days, rows }: { days: string[]; rows: Schemas['SalesRowDto'][] }): ReactNode {
  const { money } = useSession();
  if (rows.length === 0) return emptyAs('No order of the last 30 days has been shipped').emptyText;
  const data = days.map((day) => ({ day: shortDay(day), Revenue: rows.find((row) => row.day === day)?.revenue ?? 0 }));
  return (
    <BarChart responsive data={data} style={{ width: '100%', height: 240 }}>
      <CartesianGrid vertical={false} stroke="#eee" />
      <XAxis dataKey="day" minTickGap={24} />
      <YAxis tickFormatter={formatNumber} width="auto" />
      <Tooltip formatter={(value) => money(Number(value))} cursor={{ fill: '#f5f5f5' }} />
      <Bar dataKey="Revenue" fill={ACCENT} isAnimationActive={false} />
    </BarChart>
  );
}
