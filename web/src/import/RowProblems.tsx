import type { Schemas } from 'inventrack/client';
import { type ReactNode, useState } from 'react';
import { DataTable, longText, text } from '../common/DataTable';
import { countOf } from '../common/format';
import { Section } from '../common/Page';
import { PAGE_SIZE, Pages } from '../common/PagedList';
import { Status } from '../common/Status';
import { adviceHere } from './advice';

export function RowProblems({ report }: { report: Schemas['ImportReportDto'] }): ReactNode {
  const [page, setPage] = useState(1);
  const notes = [
    ...report.errors.map((note) => ({ ...note, kind: 'error' })),
    ...report.warnings.map((note) => ({
      ...note,
      kind: /^The row .*(was skipped|was read as part)/.test(note.message) ? 'skipped' : 'warning',
    })),
  ];
  if (notes.length === 0) return null;
  return (
    <Section title={`${countOf(report.errorCount, 'error')}, and ${countOf(report.warningCount, 'note')}`}>
      <DataTable<(typeof notes)[number]>
        rows={notes.slice((page - 1) * PAGE_SIZE, page * PAGE_SIZE)}
        columns={[
          text('Kind', ({ kind }) => (
            <div style={{ minWidth: 70 }}>
              <Status is={kind} />
            </div>
          )),
          text('Line', ({ line }) => line),
          text('Column', ({ column }) => column),
          longText('Why', ({ message }) => adviceHere(message)),
        ]}
      />
      <Pages page={page} total={notes.length} onChange={setPage} />
    </Section>
  );
}
