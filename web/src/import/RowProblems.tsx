import { Card, Table, Tag } from 'antd';
import type { Schemas } from 'inventrack/client';
import type { ReactNode } from 'react';

export function RowProblems({ report }: { report: Schemas['ImportReportDto'] }): ReactNode {
  const notes = [
    ...report.errors.map((note) => ({ ...note, kind: <Tag color="error">error</Tag> })),
    ...report.warnings.map((note) => ({ ...note, kind: <Tag color="warning">warning</Tag> })),
  ];
  if (notes.length === 0) return null;
  return (
    <Card title={`Errors: ${report.errorCount}. Warnings: ${report.warningCount}.`}>
      <Table
        size="small"
        dataSource={notes.map((note, key) => ({ ...note, key }))}
        pagination={{ hideOnSinglePage: true, showSizeChanger: false }}
        columns={[
          { title: 'Kind', dataIndex: 'kind' },
          { title: 'Line', dataIndex: 'line' },
          { title: 'Column', dataIndex: 'column' },
          { title: 'Problem', dataIndex: 'message' },
        ]}
      />
    </Card>
  );
}
