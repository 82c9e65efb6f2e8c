import type { ReactNode } from 'react';
import { DataTable, figure, text } from '../common/DataTable';
import { formatNumber, formatPercent } from '../common/format';
import { Section } from '../common/Page';
import { useSession } from '../session/session';
import { fieldName, showsSomething } from './ColumnMapping';

type Stored = Record<string, unknown>;

const FIRST = ['sku', 'name', 'price', 'quantityInStock'];
const MAX_COLUMNS = 9;

/** The first records as they will be stored, with the fields in which any of them has something. */
export function SampleRows({ records }: { records: Stored[] }): ReactNode {
  const { money } = useSession();
  const [first] = records;
  if (!first) return null;

  function show(field: string, value: unknown): string {
    if (typeof value === 'number')
      return /price|cost/i.test(field)
        ? money(value)
        : field === 'taxRate'
          ? formatPercent(value)
          : formatNumber(value);
    if (typeof value === 'boolean') return value ? 'Yes' : 'No';
    const whole =
      typeof value === 'string'
        ? value
        : Object.values(value ?? {})
            .filter(Boolean)
            .join(', ');
    return whole.length > 60 ? `${whole.slice(0, 60)}…` : whole;
  }

  const isTelling = (field: string): boolean =>
    records.some(({ [field]: value }) =>
      ['isActive', 'trackInventory'].includes(field) ? value === false : showsSomething(value),
    );
  const last = ['description', 'images'];
  const others = Object.keys(first)
    .filter((field) => !FIRST.includes(field) && field !== 'supplierId' && isTelling(field))
    .sort((a, b) => last.indexOf(a) - last.indexOf(b));
  const fields = [...FIRST.filter((field) => field in first), ...others];
  return (
    <Section title="The first rows, as they will be stored">
      <div
        style={{ overflowWrap: 'anywhere', overflowX: 'auto' }}
        tabIndex={fields.length > MAX_COLUMNS ? 0 : undefined}
      >
        <DataTable
          rows={records}
          columns={fields.map((field) =>
            (typeof first[field] === 'number' ? figure : text)(fieldName(field), (record: Stored) =>
              show(field, record[field]),
            ),
          )}
        />
      </div>
    </Section>
  );
}
