import type { ReactNode } from 'react';

export interface Column<Row> {
  title: string;
  render: (row: Row) => ReactNode;
  /** `figure` is aligned to the right, `long` gets a line of its own on a phone, and `actions` holds buttons. */
  kind?: 'figure' | 'long' | 'actions';
  /** Makes the title a button. */
  sort?: { direction?: 'ascending' | 'descending'; onClick: () => void };
}

export const text = <Row,>(title: string, render: Column<Row>['render']): Column<Row> => ({ title, render });
export const figure = <Row,>(title: string, render: Column<Row>['render']): Column<Row> => ({
  title,
  render,
  kind: 'figure',
});
export const longText = <Row,>(title: string, render: Column<Row>['render']): Column<Row> => ({
  title,
  render,
  kind: 'long',
});
export const actions = <Row,>(render: Column<Row>['render']): Column<Row> => ({
  title: 'Actions',
  render,
  kind: 'actions',
});

export interface TableProps<Row> {
  columns: Column<Row>[];
  empty?: string;
}

/** A table, and on a phone a list of cards. Rows are told apart by their `id` if they have one, so that an open dialog stays with its row. */
export function DataTable<Row extends object>({
  rows,
  columns,
  empty = 'Nothing here yet.',
}: TableProps<Row> & { rows: Row[] }): ReactNode {
  if (rows.length === 0) return <p className="faint">{empty}</p>;
  return (
    <table className="table">
      <thead>
        <tr>
          {columns.map(({ title, kind, sort }) => (
            <th key={title} className={kind} aria-sort={sort?.direction}>
              {kind === 'actions' ? (
                <span className="unseen">{title}</span>
              ) : sort ? (
                <button onClick={sort.onClick}>
                  {title} <span aria-hidden>{sort.direction && (sort.direction === 'ascending' ? '▲' : '▼')}</span>
                </button>
              ) : (
                title
              )}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={'id' in row && !('type' in row) ? String(row.id) : index}>
            {columns.map(({ title, kind, render }) => (
              <td key={title} className={kind} data-title={title}>
                {kind === 'actions' ? <div className="row">{render(row)}</div> : render(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
